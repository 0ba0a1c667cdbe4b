#pragma once

#include "design/rank-law.h"
#include "design/sample.h"
#include "design/turnbull.h"
#include "family/distribution.h"

namespace ordlife {

// Undoes the design: under the model, the residuals are independent standard exponentials. A
// censored observation gets the median of its residual, given its bounds.
Numbers exponential_residuals(const Sample& sample, Distribution& distribution, const Vector& link,
                              RankLaw& ranks);

// The sample as standard exponential lifetimes, still censored and truncated as its units were.
// Times become cumulative hazards, of the pooled ranks in a ranked set sample. Records become their
// residuals.
std::vector<Observation> exponential_observations(const Sample& sample, Distribution& distribution,
                                                  const Vector& link, RankLaw& ranks);

}  // namespace ordlife
