#pragma once

#include <array>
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

// A family's eight, and the correlation of an imperfect ranking.
inline constexpr int kMaxParameters = 9;
using Vector = std::array<double, kMaxParameters>;
using Matrix = std::array<Vector, kMaxParameters>;

// One argument of a batch: a value for each point, or one that all points share.
struct Column {
  const double* data = nullptr;
  bool varies = false;

  double operator[](size_t i) const { return data[varies ? i : 0]; }
  Column from(size_t first) const { return {varies ? data + first : data, varies}; }
};
using Columns = std::array<Column, kMaxParameters>;

// A batch in which every point is `point`.
inline Columns shared_columns(const Vector& point) {
  Columns columns;
  for (int j = 0; j < kMaxParameters; ++j) columns[j] = {&point[j], false};
  return columns;
}

inline Columns columns_from(Columns columns, size_t first) {
  for (Column& column : columns) column = column.from(first);
  return columns;
}

}  // namespace ordlife
