#pragma once

#include <optional>
#include <string>

#include "model/prior.h"

namespace ordlife {

// One of a model's named numbers: a parameter of the family, an effect of a covariate, or rho.
struct Coefficient {
  std::string name;
  Domain domain = Domain::Real;
  std::optional<double> fixed = std::nullopt;  // its link, if it is held
  Prior prior = {};
  // Whether the ends of its range are values like any other, as a correlation's are.
  bool includes_ends = false;
  // Whether it must be a coordinate of its own, as it must if its prior is not flat in its link.
  // Otherwise a regression may work with combinations of it and others.
  bool stands_alone = false;
};

}  // namespace ordlife
