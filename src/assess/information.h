// Expected Fisher information, for planning.
#pragma once

#include "model/model-objective.h"
#include "model/quantity.h"

namespace ordlife {

// Of the free links, from one sample of this design. Fails if the integral misses its tolerance.
Matrix expected_information(const Model& model, const Part& design, const Vector& link);

// The gradient of the quantity's value in the free links.
Vector quantity_gradient(const Model& model, const Quantity& quantity, const Vector& link);

}  // namespace ordlife
