// What can be wrong with a posterior, whatever the method, and the failure that says so.
#pragma once

#include <string>

#include "model/cloud.h"
#include "model/model-objective.h"

namespace ordlife {

bool has_proper_prior(const ModelObjective& objective, int j);

// For a density that was not seen to die away; `z` is the highest point met, and `evidence` a
// clause. Under proper priors only an unbounded likelihood can be to blame, or else the arithmetic.
[[noreturn]] void refuse_divergence(ModelObjective& objective, const Vector& z,
                                    const std::string& evidence);

// Fails if a formula family is no distribution, or cannot be computed, in the body of the
// posterior, out to the points that leave about 0.1% beyond them in any coordinate.
void check_formula_over(ModelObjective& objective, const Cloud& cloud);

}  // namespace ordlife
