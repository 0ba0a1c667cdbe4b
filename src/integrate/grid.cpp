#include "integrate/grid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "integrate/aliasing.h"
#include "math/error.h"
#include "math/linear.h"
#include "math/special.h"
#include "math/threads.h"
#include "trace/kernels.h"

namespace ordlife {

namespace {

using Placements = std::array<Placement, kMaxGridSize>;  // by level

std::vector<Sheet::Inner>::const_iterator first_from(const Sheet& sheet, double z) {
  return std::lower_bound(sheet.inner.begin(), sheet.inner.end(), z,
                          [](const Sheet::Inner& inner, double at) { return inner.z < at; });
}

}  // namespace

// One pass over a grid, which explores it or refines it.
class Grid::Builder {
 public:
  // Without a `fineness` it only explores.
  Builder(Grid& grid, const GridDensity& density, const Fineness* fineness, size_t budget)
      : grid_(grid),
        density_(density),
        fineness_(fineness),
        budget_(budget),
        point_(grid.levels()) {}

  // `log_outer` is the log of the widths of the nodes within which the sheet lies, and
  // `neighbour` the centre of the nearest line like its own.
  void explore(Sheet& sheet, int level, const Placements& guess, double neighbour,
               double log_outer) {
    sheet.fitted = guess;
    sheet.line = placed_line(sheet, level, neighbour, log_outer);
    if (!is_innermost(level)) sheet.fitted = predict(sheet, level, sheet.line.fitted().centre);
    sheet.fitted[level] = sheet.line.fitted();

    // An open line that is about as heavy as any other settles the matter.
    constexpr double kAboutAsHeavy = 2;
    double& heaviest = grid_.heaviest_[level];
    const double weight = log_outer + sheet.line.log_peak();
    if (!sheet.line.is_open()) {
      heaviest = std::fmax(heaviest, weight);
    } else if (weight > heaviest - kAboutAsHeavy && weight < kInf) {
      grid_.has_diverged_ = true;
    }
  }

  void refine(Sheet& sheet, int level, double log_outer) {
    Line& line = sheet.line;
    if (line.size() == 0 || line.is_open()) return;
    const auto along = [&](const LinePoints& points, double* out) {
      evaluate(sheet, level, log_outer, points, out);
    };
    if (!is_innermost(level)) line.update(std::cref(along));
    while (is_too_coarse(line, level, log_outer)) line.halve(std::cref(along));
  }

 private:
  bool is_innermost(int level) const { return level == grid_.levels() - 1; }

  Line placed_line(Sheet& sheet, int level, double neighbour, double log_outer) {
    // Two peaks may each call for the other's placement without end. Halving resolves both.
    constexpr int kMostMoves = 60, kMostMovesToSteps = 3;
    const auto along = [&](const LinePoints& points, double* out) {
      evaluate(sheet, level, log_outer, points, out);
    };
    const auto heaviest = grid_.heaviest_;
    const LineRule rule{grid_.region_.depth, is_innermost(level) ? kPadding : 1,
                        grid_.objective_->has_units(grid_.order_[level]),
                        grid_.region_.is_by_line ? -kInf : heaviest[level] - log_outer};
    Placement placement = sheet.fitted[level];
    if (!rule.has_units) placement.scale = std::min(placement.scale, kWidestLog);
    if (!is_innermost(level)) placement.scale *= kOuterFineness;
    placement.centre = likelier_centre(std::cref(along), placement, neighbour);
    placement.scale = std::max(placement.scale, 1e-13 * std::abs(placement.centre));
    int steps = 0;
    for (int moves = 0; placement.scale > 1e-14 * std::abs(placement.centre); ++moves) {
      Line line(std::cref(along), placement, rule);
      std::optional<Placement> better = line.replacement();
      if (!better && steps++ < kMostMovesToSteps) better = line.placement_at_step();
      if (!better || moves == kMostMoves || grid_.has_diverged_) return line;
      placement = *better;
      grid_.heaviest_ = heaviest;  // Those nodes were too wide.
    }
    return {};
  }

  // A centre that is extrapolated far from its neighbour's may overshoot a ridge that has levelled
  // off.
  static double likelier_centre(const LineDensity& density, const Placement& placement,
                                double neighbour) {
    constexpr double kFar = 8;  // in scales
    if (!(std::abs(placement.centre - neighbour) > kFar * placement.scale)) return placement.centre;
    const std::array<double, 2> z = {neighbour, placement.centre};
    std::array<double, 2> log_width{}, value{};
    log_width.fill(std::log(placement.scale));
    density({z.data(), log_width.data(), z.size()}, value.data());
    return std::isfinite(value[0]) && !(value[1] >= value[0] && value[1] < kInf) ? z[0] : z[1];
  }

  // Lightness is the log of the ratio of the heaviest line's weight to this one's.
  bool is_too_coarse(const Line& line, int level, double log_outer) const {
    constexpr int kMostHalvings = 9;
    constexpr double kRoughest = 0.3;
    constexpr double kLightnessForOneHalving = 4;
    if (line.halvings() >= kMostHalvings || grid_.points_ >= budget_ || grid_.has_diverged_) {
      return false;
    }
    const double lightness = std::max(grid_.heaviest_[level] - log_outer - line.log_peak(), 0.0);
    const double spared = std::floor(lightness / kLightnessForOneHalving);
    if (line.halvings() < fineness_->least_halvings[level] - spared) return true;
    const auto misses = [&](double tolerance) {
      return line.change() > tolerance || line.error() > error_allowed_with(tolerance);
    };
    return misses(fineness_->tolerance) &&
           misses(std::min(fineness_->tolerance * std::exp(lightness / 2), kRoughest));
  }

  void evaluate(Sheet& sheet, int level, double log_outer, const LinePoints& points, double* out) {
    if (is_innermost(level)) return evaluate_density(points, out);
    for (size_t i = 0; i < points.count; ++i) {
      point_[grid_.order_[level]] = points.z[i];
      out[i] = grid_.has_diverged_
                   ? kNaN
                   : log_mass_within(sheet, level, points.z[i], log_outer + points.log_width[i]);
    }
  }

  void evaluate_density(const LinePoints& points, double* out) {
    constexpr size_t kBatchesBetweenInterrupts = 8;
    if (++batches_ % kBatchesBetweenInterrupts == 0) check_interrupt();
    const int j = grid_.order_[grid_.levels() - 1];
    Columns columns = shared_columns(point_);
    columns[j] = {points.z, true};
    density_(columns, points.count, out);
    grid_.points_ += points.count;
    for (size_t i = 0; i < points.count; ++i) {
      if (!(out[i] > grid_.highest_value_ && out[i] < kInf)) continue;
      grid_.highest_value_ = out[i];
      grid_.highest_point_ = point_;
      grid_.highest_point_[j] = points.z[i];
    }
  }

  // Of the sheet at z, which is made if there is none.
  double log_mass_within(Sheet& sheet, int level, double z, double log_outer) {
    auto place = first_from(sheet, z);
    if (place == sheet.inner.end() || place->z != z) {
      if (grid_.points_ > kMostPoints) refuse();
      const size_t index = grid_.sheets_.size();
      Sheet& made = grid_.sheets_.emplace_back();
      const Fineness* fineness = std::exchange(fineness_, nullptr);
      explore(made, level + 1, predict(sheet, level, z), nearest(sheet, z)[level + 1].centre,
              log_outer);
      fineness_ = fineness;
      if (!std::isfinite(made.line.log_mass())) return made.line.log_mass();
      place = sheet.inner.insert(place, {z, index});
    }
    Sheet& inner = grid_.sheets_[place->index];
    if (fineness_ != nullptr) refine(inner, level + 1, log_outer);
    return inner.line.log_mass();
  }

  // The placements within the nearest sheet to z; before there is one, the guess.
  const Placements& nearest(const Sheet& sheet, double z) const {
    if (sheet.inner.empty()) return sheet.fitted;
    auto place = first_from(sheet, z);
    const bool is_before = place == sheet.inner.end() ||
                           (place != sheet.inner.begin() && z - (place - 1)->z < place->z - z);
    return grid_.sheets_[(is_before ? place - 1 : place)->index].fitted;
  }

  // Where the inner lines at z should lie: from the two nearest sheets, or at first from the normal
  // approximation.
  Placements predict(const Sheet& sheet, int level, double z) const {
    const auto fitted = [&](auto inner) -> const Placements& {
      return grid_.sheets_[inner->index].fitted;
    };
    if (sheet.inner.size() < 2) {
      const bool is_first = sheet.inner.empty();
      const double from = is_first ? sheet.fitted[level].centre : sheet.inner.front().z;
      Placements guess = nearest(sheet, z);
      for (int l = level + 1; l < grid_.levels(); ++l) {
        guess[l].centre += grid_.root_[l][level] / grid_.root_[level][level] * (z - from);
      }
      return guess;
    }
    const auto right =
        std::clamp(first_from(sheet, z), sheet.inner.begin() + 1, sheet.inner.end() - 1);
    const auto left = right - 1;
    const double t = std::clamp((z - left->z) / (right->z - left->z), -2.0, 3.0);
    Placements guess = nearest(sheet, z);
    for (int l = level + 1; l < grid_.levels(); ++l) {
      const Placement &a = fitted(left)[l], &b = fitted(right)[l];
      guess[l].centre = a.centre + t * (b.centre - a.centre);
      // In a funnel a width that has units grows by a steady factor.
      const bool has_units = grid_.objective_->has_units(grid_.order_[l]);
      guess[l].scale =
          has_units ? a.scale * std::pow(b.scale / a.scale, t)
                    : std::max(a.scale + t * (b.scale - a.scale), std::min(a.scale, b.scale) / 2);
    }
    return guess;
  }

  static constexpr size_t kMostPoints = 8'000'000;

  [[noreturn]] static void refuse() {
    throw Error(Cause::Numerical,
                "The posterior is too irregular for quadrature. Give priors with less weight on "
                "extreme values, or fix a parameter.");
  }

  Grid& grid_;
  const GridDensity& density_;
  const Fineness* fineness_;
  size_t budget_;
  Vector point_;
  size_t batches_ = 0;
};

Grid::Grid(const GridDensity& density, const Objective& objective, const Mode& mode,
           GridOrder order, Region region)
    : objective_(&objective), order_(std::move(order)), region_(region), highest_point_(mode.z) {
  Matrix covariance(levels());
  for (int a = 0; a < levels(); ++a) {
    for (int b = 0; b < levels(); ++b) covariance[a][b] = mode.covariance[order_[a]][order_[b]];
  }
  root_ = Cholesky(covariance).lower();
  Placements start;
  for (int l = 0; l < levels(); ++l) start[l] = {mode.z[order_[l]], root_[l][l]};
  heaviest_.fill(-kInf);
  Builder(*this, density, nullptr, 0).explore(sheets_.emplace_back(), 0, start, start[0].centre, 0);
  assess();
}

void Grid::refine(const GridDensity& density, const Fineness& fineness, size_t budget) {
  if (has_diverged_) return;
  Builder(*this, density, &fineness, budget).refine(sheets_.front(), 0, 0);
  tolerance_ = fineness.tolerance;
  is_spent_ = points_ >= budget;
  assess();
}

const Sheet* Grid::within(const Sheet& sheet, size_t i) const {
  const double z = sheet.line.z(i);
  const auto place = first_from(sheet, z);
  return place != sheet.inner.end() && place->z == z ? &sheets_[place->index] : nullptr;
}

int Grid::halvings_at_peak(int level) const {
  const Sheet* sheet = &outer();
  for (int l = 0; l < level; ++l) sheet = within(*sheet, sheet->line.peak());
  return sheet->line.halvings();
}

bool Grid::has_halvings(const Fineness& fineness) const {
  for (int level = 0; level < levels(); ++level) {
    if (halvings_at_peak(level) < fineness.least_halvings[level]) return false;
  }
  return true;
}

void Grid::assess() {
  change_ = likely_error_ = 0;
  if (outer().line.is_open() || std::isnan(log_mass())) has_diverged_ = true;
  if (!has_diverged_) gather(outer(), 0, 0);
}

void Grid::gather(const Sheet& sheet, int level, double log_share) {
  constexpr double kLogShareThatMatters = -20;
  constexpr int kManyHalvings = 6;
  const Line& line = sheet.line;
  const double share = std::exp(log_share);
  change_ += share * line.change();
  const bool is_smooth = !is_spent_ && line.halvings() < kManyHalvings;
  likely_error_ +=
      is_smooth ? share * std::max(square(line.change()), line.error()) : share * line.change();
  if (log_share > kLogShareThatMatters) {
    has_diverged_ = has_diverged_ || line.is_open();
    if (!objective_->has_units(order_[level])) {
      longest_log_ = std::max(longest_log_, line.z(line.size() - 1) - line.z(0));
    }
  }
  for (size_t i = 0; i < line.size() && !sheet.inner.empty(); ++i) {
    if (const Sheet* inner = within(sheet, i))
      gather(*inner, level + 1, log_share + line.log_share(i));
  }
}

}  // namespace ordlife
