// The marginal laws of quantities, from a posterior's grids.
#pragma once

#include "infer/posterior-grids.h"
#include "integrate/law.h"
#include "model/quantity.h"

namespace ordlife {

// From a grid whose outermost coordinate the coefficient is. Null if it is no linear form in the
// links, or if that grid cannot be trusted or afforded.
std::unique_ptr<Law> coefficient_law(PosteriorGrids& grids, const Quantity& coefficient);

// Of any quantity, summed from the part of each line of a grid that lies below a value.
std::unique_ptr<Law> searched_law(PosteriorGrids& grids, const Quantity& quantity);

}  // namespace ordlife
