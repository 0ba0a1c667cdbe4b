// Starting points, as coordinates.
#pragma once

#include <vector>

#include "model/model-objective.h"

namespace ordlife {

// The point at these links, moved inside any bounds.
Vector start_at(const ModelObjective& objective, const Vector& link);

// The links that a built-in family guesses from the sample.
Vector family_start(const ModelObjective& objective);

// Every time that the rows mention, in rising order.
Numbers distinct_values(const Rows& rows);

// The log of the unit in which the sample's values, or their spread, are about 1.
double log_typical_value(const ModelObjective& objective);

// Moves each coordinate that is not held to the best of a wide range of values, in turn.
Vector scan_coordinates(ModelObjective& objective, Vector z, unsigned held);

// The usable ones of `count` guesses that depend on the sample alone, with the highest first.
// The coordinates in `held` (bits) are those of `anchor`.
std::vector<Vector> ranked_guesses(ModelObjective& objective, size_t count, unsigned held,
                                   const Vector& anchor);

}  // namespace ordlife
