// Expected Fisher information, for planning.
#pragma once

#include <vector>

#include "model/quantity.h"

namespace ordlife {

// The large-sample variance of each quantity's estimate, from one sample of each design; infinite
// where the design does not identify the model. Fails if an integral misses its tolerance. A
// regression's design has a part for each pattern, and any other has one.
std::vector<Numbers> design_variances(const Model& model, const Vector& link,
                                      const std::vector<Sample>& designs,
                                      const std::vector<QuantityPtr>& quantities);

}  // namespace ordlife
