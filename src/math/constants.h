#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace ordlife {

using std::size_t;
using Numbers = std::vector<double>;

inline constexpr double kInf = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kLog2 = 0.69314718055994530942;
inline constexpr double kLogRootTwoPi = 0.91893853320467274178;
inline constexpr double kEulerGamma = 0.57721566490153286061;
// Below this, 1 + exp(x) rounds to 1.
inline constexpr double kLogEpsilon = -36.0;
// A positive number with a larger log, of either sign, is no ordinary double.
inline constexpr double kLargestLog = 708;

}  // namespace ordlife
