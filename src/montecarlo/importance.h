#pragma once

#include "math/random.h"
#include "model/cloud.h"
#include "model/objective.h"

namespace ordlife {

struct WeightedDraws {
  Cloud cloud;
  double log_mass;
};

// Draws from a mixture of two Student t's in the coordinates, which therefore respects every bound,
// and has heavier tails than any posterior that falls exponentially. Pilot runs place and shape it.
WeightedDraws importance_sample(Objective& objective, Mode mode, size_t draws, Random& random);

}  // namespace ordlife
