// Starting points, as coordinates.
#pragma once

#include <vector>

#include "model/target.h"

namespace ordlife {

// The point at these links, moved inside any bounds.
Vector start_at(const Target& target, const Vector& link);

// The links that a built-in family guesses from the sample.
Vector family_start(const Target& target);

// Every time that the rows mention, in rising order.
Numbers distinct_values(const Rows& rows);

// The log of the unit in which the sample's values, or their spread, are about 1.
double log_typical_value(const Target& target);

// Moves each coordinate that is not held to the best of a wide range of values, in turn.
Vector scan_coordinates(Target& target, Vector z, unsigned held);

// The usable ones of `count` guesses that depend on the sample alone, with the highest first.
// The coordinates in `held` (bits) are those of `anchor`.
std::vector<Vector> ranked_guesses(Target& target, size_t count, unsigned held,
                                   const Vector& anchor);

}  // namespace ordlife
