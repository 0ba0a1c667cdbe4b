// The law of a quantity under a grid. Along each line the log weights and the quantity's scores
// are smooth, so both are interpolated; the mass below a score is then summed over the lines.
#pragma once

#include <vector>

#include "infer/law.h"

namespace ordlife {

class GridLaw : public SmoothLaw {
 public:
  // Adds a line of equally spaced nodes. Over all the lines, exp(log_weight - log_mass) sums to 1.
  void add_line(const double* score, const double* log_weight, size_t count, double log_mass);
  // After the last line.
  void finish();

  Point at(double z) const override;

 private:
  // Nodes over which the score is monotone, stored in rising order.
  struct Run {
    size_t first;
    size_t last;
  };
  void add_run(const Numbers& score, const Numbers& density, size_t from, size_t to);
  void add_part(const Run& run, double z, Point& point) const;

  struct Cell {
    double below;                 // the run's mass before this cell
    std::array<double, 4> score;  // cubics in the fraction of the cell
    std::array<double, 4> density;
  };
  Numbers knots_;
  std::vector<Cell> cells_;
  std::vector<Run> runs_;
  double mass_ = 0;
};

}  // namespace ordlife
