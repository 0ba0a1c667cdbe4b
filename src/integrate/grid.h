// Integration in up to three dimensions, as lines of lines. Each inner line is placed where its
// own mass lies, so the grid follows a ridge however it bends.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "integrate/line.h"
#include "model/cloud.h"
#include "model/objective.h"

namespace ordlife {

inline constexpr int kMaxGridSize = 3;

struct GridPlan {
  std::vector<int> order;  // the coordinates, from the outermost
  double tolerance;        // infinite for no refinement at all
  double depth;
  int outer_halvings = 0;  // at least
  int inner_halvings = 0;
};

struct Grid {
  // A node's marks: bit l is set for the odd nodes of level l.
  static constexpr std::uint8_t kEdge = 8;

  Cloud cloud;
  std::vector<std::uint8_t> marks;
  std::vector<size_t> line_ends;  // where each innermost line ends in the cloud
  Line outer;
  double error = 0;
  double longest_line = 0;  // among those of coordinates that have no units
  bool diverged = false;
};

using GridDensity = std::function<void(const Columns& z, size_t count, double* out)>;

// `objective` only supplies the coordinates' transforms. The cloud is filled on request.
Grid integrate_grid(const GridDensity& density, const Objective& objective, const Mode& mode,
                    const GridPlan& plan, bool with_cloud);

}  // namespace ordlife
