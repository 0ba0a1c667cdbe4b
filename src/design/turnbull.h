// Turnbull's nonparametric maximum-likelihood estimate, from lifetimes that are exact, censored in
// any way, or truncated on the left. Under right-censoring alone it is Kaplan and Meier's.
//
// With H the cumulative hazard, a unit seen from e that fails in (l, u] adds
//   H(e) - H(l) + log(1 - exp(H(l) - H(u)))
// to the log-likelihood. That is concave in H, so the Karush-Kuhn-Tucker conditions prove a
// maximum. Steps of EM and of the iterative convex minorant alternate until they hold.
#pragma once

#include <vector>

#include "design/units.h"

namespace ordlife {

// `count` units that were seen from `entry`, and failed in (lower, upper], or at lower == upper.
struct Observation {
  double entry, lower, upper;
  double count = 1;
};

std::vector<Observation> observations_of(const Units& units);

// The stretch of time that ends at `end` and starts where the cell before it ends.
struct Cell {
  double end;
  double cumhaz = 0;      // minus the log of the chance of surviving it, once it is reached
  bool is_exact = false;  // the chance of failing lies at `end`; otherwise anywhere in the cell
  double at_risk = 0;     // the units that are expected to reach it, under observation
};

// A cell for each distinct time in `observations`, in order. Times within the relative `tolerance`
// count as one, or rounding would make neighbouring bins overlap.
std::vector<Cell> turnbull(const std::vector<Observation>& observations, double tolerance);

// The finite or infinite `times` in order, with the least of each run that `tolerance` joins.
Numbers distinct_times(Numbers times, double tolerance);

// For times as they were given, which a few roundings separate from what was meant.
inline constexpr double kSameTime = 1e-13;

}  // namespace ordlife
