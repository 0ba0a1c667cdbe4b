// Integration in up to three dimensions, as lines of lines. Each inner line is placed where its
// own mass lies, so the grid follows a ridge however it bends.
//
// A grid is first explored at its coarsest steps, which shows cheaply whether the integral is
// finite. It may then be refined, and refined again, without any node being computed twice.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <vector>

#include "integrate/line.h"
#include "model/objective.h"

namespace ordlife {

inline constexpr int kMaxGridSize = 3;

// An outer line's scale is this share of its density's width. A halving would double the whole
// grid, and a skewed marginal then mostly needs none.
inline constexpr double kOuterFineness = 0.8;

// The coordinates, from the outermost.
using GridOrder = SmallArray<int, kMaxGridSize>;
using GridDensity = std::function<void(const Columns& z, size_t count, double* out)>;

// How far a grid's lines are followed.
struct Region {
  double depth;  // the fall in the log weight at which a tail ends
  // Whether that counts from each line's own peak, and not from the whole grid's. It doubles the
  // nodes, but a light line may have a second, higher peak beyond a valley.
  bool is_by_line;
};

// What the heaviest lines must reach. Lighter ones may be rougher.
struct Fineness {
  double tolerance;                                // of a Line's change
  std::array<int, kMaxGridSize> least_halvings{};  // by level
};

// A line, and a sheet within each of its nodes unless it is innermost.
struct Sheet {
  struct Inner {
    double z;
    size_t index;  // among the grid's sheets
  };
  Line line;
  std::vector<Inner> inner;                    // in rising order; not all are at nodes
  std::array<Placement, kMaxGridSize> fitted;  // by level, about its peak
};

class Grid {
 public:
  // Explores the region. `objective` only describes the coordinates, and must outlive the grid.
  Grid(const GridDensity& density, const Objective& objective, const Mode& mode, GridOrder order,
       Region region);
  // It stops once `budget` points in all have been evaluated.
  void refine(const GridDensity& density, const Fineness& fineness, size_t budget);

  const GridOrder& order() const { return order_; }
  int levels() const { return order_.size(); }
  // Whether a tail that matters did not die away. Then only highest_point() means anything.
  bool has_diverged() const { return has_diverged_; }
  const Vector& highest_point() const { return highest_point_; }
  double log_mass() const { return outer().line.log_mass(); }
  // Of the latest refinement, and whether its budget ran out.
  double tolerance() const { return tolerance_; }
  bool is_spent() const { return is_spent_; }
  // The lines' changes, by their shares of the mass.
  double change() const { return change_; }
  // The same, but with its estimated error for each line that has converged as a smooth one does.
  double likely_error() const { return likely_error_; }
  // The greatest length of a line that matters, along a coordinate that has no units.
  double longest_log() const { return longest_log_; }
  size_t points() const { return points_; }

  // Of the line of that level which passes through the heaviest nodes.
  int halvings_at_peak(int level) const;
  bool has_halvings(const Fineness& fineness) const;

  const Sheet& outer() const { return sheets_.front(); }
  // The sheet within node i of another, or null if there is no mass there.
  const Sheet* within(const Sheet& sheet, size_t i) const;

 private:
  class Builder;
  void gather(const Sheet& sheet, int level, double log_share);
  void assess();

  const Objective* objective_;
  GridOrder order_;
  Region region_;
  Matrix root_;  // of the mode's covariance, by level
  std::deque<Sheet> sheets_;
  // By level: the highest log weight of a line's peak, with the widths of the nodes around it.
  std::array<double, kMaxGridSize> heaviest_{};
  Vector highest_point_;
  double highest_value_ = -kInf;
  size_t points_ = 0;
  double change_ = 0;
  double likely_error_ = 0;
  double tolerance_ = kInf;
  bool is_spent_ = false;
  double longest_log_ = 0;
  bool has_diverged_ = false;
};

}  // namespace ordlife
