// An objective over two of its coordinates, for a contour plot.
#pragma once

#include "model/model-objective.h"

namespace ordlife {

// The objective, as a density of the links, over a lattice in the first two of them, with the first
// changing fastest. Any others are at their best, which is sought from `link`. Each axis is evenly
// spaced. Heights near the top are good to about 0.01, and far below it they are only low.
Numbers surface_view(ModelObjective& objective, const Vector& link, const Numbers& first,
                     const Numbers& second);

}  // namespace ordlife
