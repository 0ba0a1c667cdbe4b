#include "infer/posterior-grids.h"

#include <numeric>

#include "infer/posterior-checks.h"
#include "integrate/lattice.h"
#include "math/progress.h"
#include "montecarlo/diagnostics.h"

namespace ordlife {

namespace {

constexpr double kDepth = 28;  // A grid holds all but about 1e-12 of the posterior.

constexpr double kFullTolerance = 1e-7;
constexpr double kThriftyTolerance = 1e-3;
constexpr double kStudyTolerance = 2e-3;
constexpr double kExistenceTolerance = 0.3;
// The relative error of a log density. With billions of units it is above any tolerance.
constexpr double kRounding = 1e-15;

double tolerance_for(Accuracy accuracy) {
  if (accuracy == Accuracy::Full) return kFullTolerance;
  if (accuracy == Accuracy::Thrifty) return kThriftyTolerance;
  return accuracy == Accuracy::Existence ? kExistenceTolerance : kStudyTolerance;
}

bool has_plateau(const Grid& grid) {
  constexpr double kPlateauLength = 80;
  return grid.longest_log() > kPlateauLength;
}

bool is_vague(const ModelObjective& objective, int j) {
  constexpr double kVagueShape = 0.5;
  const Prior& prior = objective.prior(j);
  if (prior.kind == Prior::Beta) return std::min(prior.a, prior.b) < kVagueShape;
  if (prior.kind == Prior::Gamma) return prior.a < kVagueShape;
  if (prior.kind == Prior::InverseGamma && prior.a < kVagueShape) return true;
  return !has_proper_prior(objective, j);
}

size_t count_rows(const Rows& rows) {
  size_t count = 0;
  for (int form = 0; form < kForms; ++form) count += rows.block(form).size;
  return count;
}

}  // namespace

PosteriorGrids::PosteriorGrids(ModelObjective& objective, const Mode& mode, Accuracy accuracy)
    : objective_(objective),
      mode_(mode),
      accuracy_(accuracy),
      density_([this](const Columns& z, size_t count, double* out) {
        surrogate_ ? surrogate_->values(z, count, out) : objective_.values(z, count, out);
      }),
      rounding_(kRounding * std::abs(objective.value(mode.z))),
      tolerance_(std::max(tolerance_for(accuracy), rounding_)),
      has_kinks_(!objective.kinks().empty()) {}

const PosteriorGrids::Usual& PosteriorGrids::usual() {
  if (usual_) return *usual_;
  constexpr size_t kManyRows = 400;
  const Progress progress("Integrating");
  if (objective_.size() > 1 && count_rows(objective_.rows()) >= kManyRows) {
    surrogate_ = Surrogate::fit(objective_, mode_, rounding_);
  }
  Grid grid = choose_usual_grid();
  if (grid.has_diverged()) {
    refuse_divergence(objective_, grid.highest_point(),
                      "it has a maximum, but one of its tails does not die away");
  }
  record_error(grid);
  // Other grids need be no finer, and over a plateau they can afford still less.
  if (grid.tolerance() > tolerance_)
    tolerance_ = has_plateau(grid) ? kThriftyTolerance : grid.tolerance();
  GridNodes nodes(grid);
  squeeze_to_links(objective_, nodes.cloud);
  if (accuracy_ != Accuracy::Existence) check_formula_over(objective_, nodes.cloud);
  return usual_.emplace(Usual{std::move(grid), std::move(nodes)});
}

// A mean is read to more digits than an interval's end, so its grid is as fine as the usual one.
double PosteriorGrids::mean_tolerance() { return std::min(tolerance_, usual_grid().tolerance()); }

// A marginal can have a step or a cusp that no halving resolves, where another coordinate's has
// none. So a grid that spends its budget gives way to one in another order that does not.
Grid PosteriorGrids::choose_usual_grid() {
  Grid first = explore(density_, mode_, order(-1, -1), kDepth);
  refine(first, density_, {tolerance_});
  for (int j = 0; j < objective_.size() && first.is_spent() && !first.has_diverged(); ++j) {
    is_bad_outermost_.set(first.order()[0]);
    if (j == first.order()[0]) continue;
    Grid other = explore(density_, mode_, order(j, -1), kDepth);
    refine(other, density_, {tolerance_});
    if (!other.has_diverged() && !other.is_spent() && !finds_more_mass(first, other)) return other;
  }
  return first;
}

Grid PosteriorGrids::explore(const GridDensity& density, const Mode& mode, GridOrder order,
                             double depth) const {
  // Lines with two peaks take a formula or a third parameter. A study looks for them only under a
  // vague prior, which lets a distant plateau count.
  bool is_by_line = accuracy_ != Accuracy::Study;
  for (int j = 0; j < objective_.size(); ++j) is_by_line = is_by_line || is_vague(objective_, j);
  return {density,
          objective_,
          mode,
          std::move(order),
          {depth, is_by_line && objective_.may_cancel() && !surrogate_}};
}

// In three dimensions a single fit's tolerance can take minutes, as where a vague prior leaves a
// plateau thousands of units long beside a sharp edge. So it comes by stages, while the grid stays
// small.
void PosteriorGrids::refine(Grid& grid, const GridDensity& density, Fineness fineness,
                            size_t budget) const {
  constexpr double kSecondTolerance = 2e-4;
  constexpr size_t kSmallGrid = 30'000, kLargeGrid = 150'000, kMostInStages = 400'000;
  const double wanted = std::max(fineness.tolerance, rounding_);
  // Across a kink the error is not the square of the change, so there is no stopping short.
  const bool has_stages = grid.levels() == kMaxGridSize && !has_kinks_;
  const auto refine_to = [&](double tolerance) {
    fineness.tolerance = std::max(tolerance, wanted);
    grid.refine(density, fineness, has_stages ? std::min(budget, kMostInStages) : budget);
    return fineness.tolerance == wanted;
  };
  if (has_stages) {
    if (refine_to(kThriftyTolerance) || grid.points() > kLargeGrid) return;
    if (refine_to(kSecondTolerance) || grid.points() > kSmallGrid || has_plateau(grid)) return;
  }
  refine_to(wanted);
}

// Whether `grid` has more than `other`, beyond the errors of both.
bool PosteriorGrids::finds_more_mass(const Grid& grid, const Grid& other) const {
  constexpr double kAllowed = 3e-5;
  const double errors = 3 * (grid.likely_error() + other.likely_error()) + rounding_;
  return grid.log_mass() - other.log_mass() > kAllowed + errors;
}

// A rate is best innermost, where the rest of the likelihood is shared. So is
// a location, whose own marginal has a cusp when the spread may be near zero.
GridOrder PosteriorGrids::order(int outermost, int innermost) const {
  GridOrder order(objective_.size());
  std::iota(order.begin(), order.end(), 0);
  const int rate = objective_.model().rate_coordinate();
  // Only the innermost line may meet the wall at which two components change their order.
  const auto is_inner = [&](int j) {
    if (objective_.labels().can_switch())
      return objective_.model().coefficient(j).domain != Domain::Bounded;
    return j == rate || objective_.has_units(j);
  };
  const auto place = [&](int j) {
    return j == outermost ? 0 : j == innermost ? 3 : is_inner(j) ? 2 : 1;
  };
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(place(a), a) < std::pair(place(b), b); });
  return order;
}

Grid PosteriorGrids::side_grid(const GridDensity& density, const Mode& mode,
                               GridOrder order) const {
  return explore(density, mode, std::move(order), is_exact() ? kDepth : kRoughDepth);
}

// If it holds more than the usual grid, that one has missed a part, and every answer is in doubt.
bool PosteriorGrids::refine_side_grid(Grid& grid, const GridDensity& density,
                                      const Fineness& fineness, size_t budget) {
  refine(grid, density, fineness, budget);
  if (grid.has_diverged()) return false;
  const Grid& known = usual_grid();
  if (finds_more_mass(grid, known)) {
    record_error(-std::expm1(known.log_mass() - grid.log_mass()));
  }
  return !finds_more_mass(known, grid);
}

const Cloud& PosteriorGrids::picture_points() {
  if (picture_points_) return *picture_points_;
  const size_t count = objective_.size() == 2 ? 4'000 : 10'000;
  return picture_points_.emplace(points_for(even_points(count, objective_.size())));
}

// Uneven weights show that a ridge bends between the grid's lines, so those are brought closer.
Cloud PosteriorGrids::points_for(const Cloud& cube) {
  constexpr double kEvenShare =
      0.45;  // of the points that count; at best 0.69, or 0.58 in three dimensions
  constexpr int kMostHalvings = 2;
  Grid grid = usual_grid();
  Cloud points = lattice_points(grid, density_, cube);
  Fineness fineness{tolerance_};
  for (int round = 0; round < kMostHalvings; ++round) {
    if (effective_size(points.log_weight) > kEvenShare * static_cast<double>(cube.size)) break;
    for (int level = 0; level + 1 < grid.levels(); ++level) {
      fineness.least_halvings[level] = grid.halvings_at_peak(level) + 1;
    }
    refine(grid, density_, fineness);
    if (grid.has_diverged()) break;
    points = lattice_points(grid, density_, cube);
  }
  squeeze_to_links(objective_, points);
  return points;
}

}  // namespace ordlife
