// A few thousand evenly spread points that stand for a whole density, to the accuracy of a picture.
//
// A lattice in the unit cube is carried through the grid's conditional quantile functions
// (Rosenblatt's map). Between the grid's nodes that map is only approximate, so each point is
// weighted by the true density over its own.
#pragma once

#include "integrate/grid.h"
#include "model/cloud.h"

namespace ordlife {

// A lattice in the unit cube, for a grid with so many levels.
Cloud even_points(size_t count, int levels);

// The image of each point of `cube`, as coordinates and not yet links. One that has none stays in
// its place, with no weight.
Cloud lattice_points(const Grid& grid, const GridDensity& density, const Cloud& cube);

}  // namespace ordlife
