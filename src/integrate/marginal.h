// The law of a quantity under a grid. Along each line the log weights and the quantity's links
// are smooth, so both are interpolated; the mass below a link is then summed over the lines.
#pragma once

#include <memory>
#include <vector>

#include "integrate/grid-nodes.h"
#include "integrate/law.h"

namespace ordlife {

class GridLaw : public SmoothLaw {
 public:
  explicit GridLaw(const Transform& map) { transform = map; }

  // Adds a line of equally spaced nodes. Over all the lines, the weights sum to about 1.
  void add_line(const double* link, const double* log_weight, size_t count);
  void reserve(size_t nodes);
  // After the last line.
  void finish();

  Point at(double z) const override;

 private:
  // Nodes over which the link is monotone, stored in rising order.
  struct Run {
    size_t first;
    size_t last;
    double lowest;
    double highest;
    double mass;
  };
  void add_run(const Numbers& link, const Numbers& density, size_t from, size_t to);
  void add_part(const Run& run, double z, Point& point) const;

  struct Cell {
    double below;                // the run's mass before this cell
    std::array<double, 4> link;  // cubics in the fraction of the cell
    std::array<double, 4> density;
  };
  Numbers knots_;
  std::vector<Cell> cells_;
  std::vector<Run> runs_;
  double mass_ = 0;
  Numbers bounded_, fine_links_, fine_density_;  // of the latest line
};

// The error in probability of interpolating the line's log weights, by their next difference.
double interpolation_error(const Line& line);

// Of `factor` times the coordinate along which the line runs.
std::unique_ptr<GridLaw> law_along(const Line& line, double factor, const Transform& transform);

// `links` are at the grid's nodes. Every second node is left out in `thinned_levels` (bits).
std::unique_ptr<GridLaw> law_on_grid(const GridNodes& nodes, const Numbers& links,
                                     const Transform& transform, unsigned thinned_levels = 0);

}  // namespace ordlife
