#include "infer/grid-laws.h"
#include "integrate/cross-section.h"
#include "integrate/marginal.h"
#include "integrate/shear.h"

namespace ordlife {

namespace {

bool can_interpolate(const PosteriorGrids& grids, const Line& line) {
  constexpr double kExactError = 3e-5, kRoughError = 3e-4;  // in probability
  return interpolation_error(line) < (grids.is_exact() ? kExactError : kRoughError);
}

// Steps that suffice for sums may leave a funnel's marginal too coarse between the nodes.
std::optional<Line> refined_outer_line(PosteriorGrids& grids, Grid grid,
                                       const GridDensity& density) {
  constexpr int kMostHalvings = 5;
  const Line& line = grid.outer().line;
  Fineness fineness{grids.is_exact() ? grids.tolerance() : kRoughTolerance};
  do {
    if (!grids.refine_side_grid(grid, density, fineness)) return std::nullopt;
    if (grid.is_spent() && grid.levels() == kMaxGridSize) return std::nullopt;
    fineness.least_halvings[0] = line.halvings() + 1;
  } while (line.halvings() < kMostHalvings && !grid.is_spent() && !can_interpolate(grids, line));
  grids.record_error(grid);
  return line;
}

std::optional<Line> marginal_line(PosteriorGrids& grids, int j) {
  const Grid& usual = grids.usual_grid();
  const Mode& mode = grids.mode();
  if (j == usual.order()[0]) {
    if (usual.is_spent() || can_interpolate(grids, usual.outer().line)) return usual.outer().line;
    return refined_outer_line(grids, usual, grids.density());
  }
  if (usual.levels() == 2 && !grids.is_exact()) {
    const Placement placement{mode.z[j], kOuterFineness * std::sqrt(mode.covariance[j][j])};
    const LineRule rule{kRoughDepth, 1, grids.objective().has_units(j), -kInf};
    std::optional<Line> line = inner_marginal(usual, placement, rule, kRoughTolerance);
    if (line && can_interpolate(grids, *line)) return line;
  }
  if (grids.is_bad_outermost(j)) return std::nullopt;
  return refined_outer_line(grids, grids.side_grid(grids.density(), mode, grids.order(j, -1)),
                            grids.density());
}

std::optional<Line> sheared_line(PosteriorGrids& grids, const Shear& shear) {
  Numbers storage;
  const GridDensity sheared = [&](const Columns& z, size_t count, double* out) {
    grids.density()(shear.undo(z, count, storage), count, out);
  };
  const GridOrder order = grids.order(shear.coordinate(), -1);
  return refined_outer_line(grids, grids.side_grid(sheared, shear.apply(grids.mode()), order),
                            sheared);
}

}  // namespace

std::unique_ptr<Law> coefficient_law(PosteriorGrids& grids, const Quantity& coefficient) {
  const ModelObjective& objective = grids.objective();
  const LinearForm* form = objective.model().linear_user_link(coefficient.properties().coefficient);
  if (form == nullptr) return nullptr;

  std::unique_ptr<GridLaw> law;
  if (const int j = coefficient.properties().coordinate; j >= 0) {
    const std::optional<Line> line = marginal_line(grids, j);
    if (line) law = law_along(*line, 1, objective.transform(j));
  } else {
    // A regression's coefficient is a combination of the links, and a shear makes it a coordinate.
    const Shear shear(objective, grids.mode(), *form);
    const std::optional<Line> line = form->terms.size() == 1
                                         ? marginal_line(grids, shear.coordinate())
                                         : sheared_line(grids, shear);
    if (line) law = law_along(*line, shear.factor(), coefficient.transform());
  }
  if (law) law->may_have_dips = grids.is_exact();
  return law;
}

}  // namespace ordlife
