// The grids over one posterior: how fine they are made, how they check each other, and the largest
// error that any has shown.
#pragma once

#include <optional>

#include "integrate/grid-nodes.h"
#include "integrate/surrogate.h"
#include "model/model-objective.h"

namespace ordlife {

enum class Accuracy : std::uint8_t {
  Full,
  Thrifty,    // As full, but with no margin beyond the stated accuracy.
  Study,      // It trades digits for speed: its rule's error is usually its tolerance squared.
  Picture,    // As a study, but every predicted quantity's law comes from one set of points.
  Existence,  // It only shows whether an integral is finite.
};

// Of an integrand's change, on a grid of the full tolerance.
inline constexpr double kIntegrandTolerance = 1e-6;
// A study's intervals need no more than these.
inline constexpr double kRoughTolerance = 6e-3;
inline constexpr double kRoughDepth = 15;

inline constexpr size_t kMostGridPoints = 2'000'000;

class PosteriorGrids {
 public:
  PosteriorGrids(ModelObjective& objective, const Mode& mode, Accuracy accuracy);
  PosteriorGrids(const PosteriorGrids&) = delete;
  PosteriorGrids& operator=(const PosteriorGrids&) = delete;

  ModelObjective& objective() const { return objective_; }
  const Mode& mode() const { return mode_; }
  Accuracy accuracy() const { return accuracy_; }
  // Whether the numbers are a single fit's.
  bool is_exact() const { return accuracy_ == Accuracy::Full || accuracy_ == Accuracy::Thrifty; }
  bool has_kinks() const { return has_kinks_; }
  // Once there is a usual grid: the log posterior density, and the tolerance that grids can afford.
  const GridDensity& density() const { return density_; }
  double tolerance() const { return tolerance_; }
  double mean_tolerance();
  bool has_full_tolerance() const { return is_full(tolerance_); }

  // The grid that serves unless a question needs one of its own, and its nodes as links. These fail
  // if the posterior is improper.
  const Grid& usual_grid() { return usual().grid; }
  const GridNodes& usual_nodes() { return usual().nodes; }
  // A few thousand weighted links, which serve every curve of a plot.
  const Cloud& picture_points();
  // As for a Posterior.
  Cloud points_for(const Cloud& cube);

  // Either end may be -1, for the best.
  GridOrder order(int outermost, int innermost) const;
  // Whether a grid with this coordinate outermost has spent its budget.
  bool is_bad_outermost(int j) const { return is_bad_outermost_[j]; }
  Grid explore(const GridDensity& density, const Mode& mode, GridOrder order, double depth) const;
  void refine(Grid& grid, const GridDensity& density, Fineness fineness,
              size_t budget = kMostGridPoints) const;
  // The same for a second grid over the posterior itself. Refining it says whether it holds it all.
  Grid side_grid(const GridDensity& density, const Mode& mode, GridOrder order) const;
  bool refine_side_grid(Grid& grid, const GridDensity& density, const Fineness& fineness,
                        size_t budget = kMostGridPoints);

  double error() const { return error_; }
  void record_error(double error) { error_ = std::max(error_, error); }
  // At the full tolerance nothing is assumed, and the change itself counts as the error.
  void record_error(const Grid& grid) {
    record_error(is_full(grid.tolerance()) ? grid.change() : grid.likely_error());
  }

 private:
  struct Usual {
    Grid grid;
    GridNodes nodes;
  };

  const Usual& usual();
  Grid choose_usual_grid();
  bool is_full(double tolerance) const {
    return tolerance <= std::max(kIntegrandTolerance, rounding_);
  }
  bool finds_more_mass(const Grid& grid, const Grid& other) const;

  ModelObjective& objective_;
  Mode mode_;
  Accuracy accuracy_;
  std::optional<Surrogate> surrogate_;
  GridDensity density_;
  double rounding_;   // in the log density
  double tolerance_;  // of the change in a line
  bool has_kinks_;
  std::optional<Usual> usual_;
  std::optional<Cloud> picture_points_;
  Mask is_bad_outermost_;
  double error_ = 0;
};

}  // namespace ordlife
