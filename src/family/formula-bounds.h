// Interval arithmetic on a user's formulas, as they were written.
#pragma once

#include "family/formula.h"
#include "math/bounds.h"

namespace ordlife {

// Bounds on a program without x, over the whole ranges of its parameters.
Bounds bound_over_ranges(const Formula::Steps& steps, const std::vector<Parameter>& parameters);

// Bounds on an end of a formula family's support.
Bounds bound_end(const Family& family, Tail tail, const Parameters& link);

// Bounds on the distribution function of a formula family, over a range of x.
Bounds bound_cdf(const Family& family, Bounds x, const Parameters& link);

}  // namespace ordlife
