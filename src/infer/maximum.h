// The highest point of a target, wherever it lies: inside, on a bound, or at a kink.
#pragma once

#include "infer/newton.h"

namespace ordlife {

// From one start. Coordinates that end on a bound or a kink are held in the result.
Peak maximize(Target& target, Vector start, unsigned held, double tolerance);

// From `hint` (links, or null), and from further starts if that fails.
Peak find_maximum(Target& target, const Vector* hint, double tolerance);

// Fails if a search gave out because of the limits of doubles, and so says nothing of the model.
void check_arithmetic(const Target& target, const Peak& peak);

// Says which parameter ran away from a peak that did not converge.
std::string describe_escape(const Target& target, const Peak& peak);

}  // namespace ordlife
