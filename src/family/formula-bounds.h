// Interval arithmetic on a user's formulas, as they were written.
#pragma once

#include "family/formula.h"
#include "math/bounds.h"

namespace ordlife {

// Bounds on a program without x, over the whole ranges of its parameters.
Bounds bound_over_ranges(const Formula::Steps& steps, const std::vector<Parameter>& parameters);

struct SupportBounds {
  Bounds lowest;
  Bounds highest;

  // Bounds cannot tell an infinite end from one that overflows.
  static double widened(double end) { return std::abs(end) > 1e307 ? end * kInf : end; }
  double inner_lowest() const { return widened(lowest.high); }
  double inner_highest() const { return widened(highest.low); }
};

// The rest are of a formula family.
SupportBounds bound_support(const Family& family, const Parameters& link);

// Over a range of x.
Bounds bound_formula(const Family& family, Bounds x, const Parameters& link);
// Not for a density or a hazard.
Bounds bound_cdf(const Family& family, Bounds x, const Parameters& link);

}  // namespace ordlife
