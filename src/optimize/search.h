// The search for the highest of several peaks. It climbs from many starts, follows the ridges on
// which climbs were left, and traces each coordinate's profile away from the best point.
#pragma once

#include "optimize/edge.h"
#include "optimize/ridge.h"

namespace ordlife {

// `extra_start` is links, or null.
Maximum search(Objective& objective, Landscape& landscape, const Vector* extra_start);

// The same with coordinate j held as it is in z.
Maximum search_across(Objective& objective, Landscape& landscape, const Vector& z, int j);

}  // namespace ordlife
