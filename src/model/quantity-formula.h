// A user's formula in other quantities. Its link is its log if its form shows it to be positive,
// and otherwise its value.
#pragma once

#include <vector>

#include "family/formula.h"
#include "model/quantity.h"

namespace ordlife {

// The parameters of `steps` are the `terms`. A formula that is one term is that term, link and all.
QuantityPtr formula_quantity(Formula::Steps steps, std::vector<QuantityPtr> terms);

}  // namespace ordlife
