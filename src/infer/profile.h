#pragma once

#include "infer/inference.h"
#include "infer/mle.h"

namespace ordlife {

// The values of coordinate j that a likelihood-ratio test does not reject. Where the profile never
// falls far enough, the interval ends with the parameter's range.
Interval profile_interval(ModelObjective& objective, const Mle& mle, int j, double level);

}  // namespace ordlife
