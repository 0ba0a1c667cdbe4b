// A density may be infinite at an end of its support, as a Weibull's is for a shape below 1. If
// that end moves, the likelihood grows without bound as the end closes in on a failure.
#pragma once

#include "model/model-objective.h"

namespace ordlife {

// Whether an end has all but reached the data at z, with the likelihood rising towards a pole.
bool is_on_pole(ModelObjective& objective, const Vector& z);

// Tries to make a pole from z: one coordinate changes, and another takes an end to the data.
std::optional<Landscape::Spike> pole_near(ModelObjective& objective, const Vector& z);

}  // namespace ordlife
