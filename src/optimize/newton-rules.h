// The thresholds by which a climb steps, converges or gives up.
#pragma once

#include <algorithm>
#include <cmath>

namespace ordlife::newton_rules {

// Rounding error may end a climb only at a sharp peak, and a flat one is no peak at all.
inline constexpr double kBroad = 10;
inline constexpr double kSharp = 1e3;
inline constexpr double kFlat = 1e7;
inline constexpr double kLevel = 1e-12;
inline constexpr double kSteepRise = 0.01;
// Of a step's gain: one that rounding error could explain, and one too small to follow up.
inline constexpr double kSmallGain = 1e-5;
inline constexpr double kNoGain = 1e-9;
// A step this long that gains nothing runs along an asymptote.
inline constexpr double kLongStep = 0.03;
// The relative change in a curvature that has settled.
inline constexpr double kSettled = 0.01;
// Past so many steps, a climb goes on only while each one rises by kSlowRise.
inline constexpr int kManySteps = 300;
inline constexpr double kSlowRise = 1e-3;
// The longest first step, in a coordinate that has no units.
inline constexpr double kFirstRadius = 2;
// A longer step of Newton's in the rate alone shows a point off the crest of a ridge.
inline constexpr double kOffCrest = 0.2;

// In a rate's log the objective is nearly a z - b exp(z), whose maximum is this far away.
inline double step_to_crest(double newton_step) {
  return std::log1p(std::max(newton_step, -1 + 1e-13));
}

}  // namespace ordlife::newton_rules
