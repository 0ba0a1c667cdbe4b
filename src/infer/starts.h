// Starting points, as coordinates.
#pragma once

#include <vector>

#include "model/target.h"

namespace ordlife {

// The point at these links, moved inside any bounds.
Vector start_at(const Target& target, const Vector& link);

// Moves each coordinate that is not held to the best of a wide range of values, in turn.
Vector scan_coordinates(Target& target, Vector z, unsigned held);

// The best few of a lattice of guesses that know the data's location and spread, but no family.
std::vector<Vector> lattice_starts(Target& target);

}  // namespace ordlife
