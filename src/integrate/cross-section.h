// The marginal of the inner coordinate of a grid of two, without a second grid. Each line's log
// density is interpolated at a value, and the lines are summed.
#pragma once

#include <optional>

#include "integrate/grid.h"

namespace ordlife {

// The marginal as a line, refined to `tolerance`. Nothing if the grid's lines are too far apart for
// that, as they are when the coordinates are closely correlated, or their nodes are.
std::optional<Line> inner_marginal(const Grid& grid, const Placement& placement,
                                   const LineRule& rule, double tolerance);

}  // namespace ordlife
