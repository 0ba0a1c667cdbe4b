// The highest point near a start: inside the ranges, at an end that is attained, or at a kink.
#pragma once

#include "optimize/newton.h"

namespace ordlife {

// Coordinates that end on a bound or a kink are held in the result.
Peak maximize(Objective& objective, const Vector& start, const Mask& held, Effort effort);

// Moves each coordinate that is not held to the best of a wide range of values, in turn.
Vector scan_coordinates(Objective& objective, Vector z, const Mask& held);

// A point that is no maximum replaces one that is only if it is clearly the higher.
void keep_better(Peak& best, const Peak& other);

// How far the objective strays from its own Taylor series close to z. Where a formula cancels, its
// value is no better than this.
double rounding_noise(Objective& objective, const Vector& z);

}  // namespace ordlife
