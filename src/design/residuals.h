#pragma once

#include "design/rank-law.h"
#include "design/scheme.h"

namespace ordlife {

// Undoes the design: under the model, the residuals are independent standard exponentials. A
// censored observation gets the median of its residual, given its bounds.
Numbers exponential_residuals(const Sample& sample, Population& population, RankLaw& ranks);

// The sample as standard exponential lifetimes, still censored and truncated as its units were.
std::vector<Observation> exponential_observations(const Sample& sample, Population& population,
                                                  RankLaw& ranks);

// The nonparametric estimate from those, against their cumulative hazard.
Positions residual_positions(const Sample& sample, Population& population);

}  // namespace ordlife
