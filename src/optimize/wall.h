// An objective may be valid only in part of its range, as where a formula is a distribution.
#pragma once

#include <optional>

#include "optimize/newton.h"

namespace ordlife {

// The last valid point, as one coordinate moves on.
struct Wall {
  Vector z;
  Vector beyond;  // the first that is not
  int coordinate;
};

// By bisection between a valid point and one that is not.
std::optional<Wall> find_wall(Objective& objective, Vector inside, Vector outside);

// The highest point along the wall, with the coordinates in `held` staying as they are.
Peak climb_along(Objective& objective, const Wall& wall, const Mask& held, Effort effort);

}  // namespace ordlife
