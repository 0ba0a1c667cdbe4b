// A formula may be a distribution for only some of the values that its parameters are allowed.
#pragma once

#include <optional>

#include "optimize/newton.h"

namespace ordlife {

bool gives_distribution(ModelObjective& objective, const Vector& z);

// The last point that gives a distribution, as one coordinate moves on.
struct Wall {
  Vector z;
  Vector beyond;  // the first that does not
  int coordinate;
};

// By bisection between a point that gives a distribution and one that does not.
std::optional<Wall> find_wall(ModelObjective& objective, Vector inside, Vector outside);

// The highest point along the wall, with the coordinates in `held` (bits) staying as they are.
Peak climb_along(ModelObjective& objective, const Wall& wall, unsigned held, Effort effort);

}  // namespace ordlife
