// Estimates of the distribution that assume no family.
#pragma once

#include "design/product-limit.h"
#include "design/units.h"

namespace ordlife {

struct Positions {
  Numbers x;
  Numbers log_survival;
};

// The middle of each step: (i - 1/2) / n for a complete sample.
Positions midpoints(const Steps& steps);

// Of independent units: at each failure, or if some have intervals, at the ends of those.
Positions nonparametric_positions(const Units& units);

}  // namespace ordlife
