// The highest point near a start: inside the ranges, at an end of rho's, or where the top of the
// support meets the data.
#pragma once

#include "optimize/newton.h"

namespace ordlife {

// Coordinates that end on a bound or a kink are held in the result.
Peak maximize(ModelObjective& objective, Vector start, unsigned held, Effort effort);

// A point that is no maximum replaces one that is only if it is clearly the higher.
void keep_better(Peak& best, const Peak& other);

// How far the objective strays from its own Taylor series close to z. Where a formula cancels, its
// value is no better than this.
double rounding_noise(ModelObjective& objective, const Vector& z);

}  // namespace ordlife
