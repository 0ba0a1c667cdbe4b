// A grid's nodes as a flat list, over which integrands are summed.
#pragma once

#include <cstdint>
#include <vector>

#include "integrate/grid.h"
#include "model/cloud.h"

namespace ordlife {

struct GridNodes {
  // A node's marks: bit l is set for the odd nodes of level l, and kEdge for those that end a line.
  static constexpr std::uint8_t kEdge = 1U << kMaxGridSize;

  // Nodes at the ends of lines are left out while their log weights are below `lightest`. The cloud
  // holds coordinates, and not yet links.
  explicit GridNodes(const Grid& grid, double lightest = -kInf);

  Cloud cloud;
  std::vector<std::uint8_t> marks;
  // Where each innermost line ends in the cloud, and what lies within each node of the outermost.
  std::vector<size_t> line_ends;
  std::vector<size_t> outer_ends;
};

// Turns a cloud's coordinates into links.
void squeeze_to_links(const Objective& objective, Cloud& cloud);

}  // namespace ordlife
