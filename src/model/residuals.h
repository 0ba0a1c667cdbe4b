#pragma once

#include "family/distribution.h"
#include "model/rank-law.h"
#include "model/sample.h"

namespace ordlife {

// Undoes the design: under the model, the residuals are independent standard exponentials. A
// censored observation gets the median of its residual, given its bounds.
Numbers exponential_residuals(const Sample& sample, Distribution& distribution, const Vector& link,
                              RankLaw& ranks);

}  // namespace ordlife
