// Modes of failure. The mode of a failure at x has the chance that the family gives it there,
// whatever scheme showed that failure. So a scheme knows nothing of modes.
#pragma once

#include "design/scheme.h"

namespace ordlife {

// Reads the modes of a part's failures, if it has any.
void read_modes(const Fields& fields, Units& units);

// Adds a row for each failure whose mode is known. A family without modes describes the lifetimes
// alone. Fails on a mode that the family does not have.
void add_mode_rows(const Units& units, const Family& family, Rows& rows);

// Gives each of the failures among `units` a mode.
void draw_modes(Population& population, Random& random, Units& units);

}  // namespace ordlife
