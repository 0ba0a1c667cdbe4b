// The marginal laws of coefficients and of other quantities.
#include <algorithm>
#include <numeric>

#include "infer/quadrature.h"
#include "integrate/marginal.h"
#include "math/linear.h"
#include "model/stencil.h"

namespace ordlife {
namespace {

// A study's intervals need no more.
constexpr double kRoughDepth = 15;
constexpr double kRoughTolerance = 6e-3;
constexpr double kRoughLawError = 3e-4;

}  // namespace

// A plan for each coordinate that could be innermost, led by the one that changes the quantity
// most. What the quantity changes across the lines, the outer steps must resolve.
std::vector<GridPlan> Quadrature::plans_for(const Quantity& quantity) {
  const int size = objective_.size();
  if (size == 1) return {plan(-1, -1)};
  const Matrix precision = Cholesky(mode_.covariance).inverse();
  constexpr double kStep = 0.1;  // in each coordinate's own width
  Vector steps(size), explained(size);
  for (int j = 0; j < size; ++j) steps[j] = kStep / std::sqrt(precision[j][j]);
  const Vector gradient =
      Stencil::along_axes(objective_, mode_.z, steps).slopes(distribution_, quantity);
  for (int j = 0; j < size; ++j) explained[j] = square(gradient[j]) / precision[j][j];
  double variance = 0;
  for (int j = 0; j < size; ++j) variance += gradient[j] * dot(mode_.covariance[j], gradient, size);
  if (!(variance > 0 && variance < kInf))
    return {plan(-1, objective_.model().support_coordinate())};
  std::vector<int> inner(size);
  std::iota(inner.begin(), inner.end(), 0);
  std::stable_sort(inner.begin(), inner.end(),
                   [&](int a, int b) { return explained[a] > explained[b]; });
  const double most_halvings = size == 2 ? 6 : 2;
  std::vector<GridPlan> plans;
  for (int j : inner) {
    const double steepness =
        std::sqrt(variance / explained[j]) * (accuracy_ == Accuracy::Full ? 2 : 0.8);
    const double halvings = std::ceil(std::log2(steepness));
    if (!plans.empty() && halvings > most_halvings) break;
    plans.push_back(plan(-1, j));
    plans.back().outer_halvings = static_cast<int>(std::clamp(halvings, 0.0, most_halvings));
  }
  return plans;
}

// The usual grid if the plan asks for nothing else, or a new one in `own`.
const Grid& Quadrature::grid_for(const GridPlan& wanted, bool with_cloud,
                                 std::optional<Grid>& own) {
  if (wanted.order == plan(-1, -1).order && wanted.outer_halvings + wanted.inner_halvings == 0) {
    return grid();
  }
  return own.emplace(integrate(roughened(wanted), with_cloud));
}

GridPlan Quadrature::roughened(GridPlan wanted) const {
  if (accuracy_ == Accuracy::Study) {
    wanted.depth = kRoughDepth;
    wanted.tolerance = kRoughTolerance;
  }
  return wanted;
}

// A study's steps suffice for sums, but a funnel's marginal needs finer ones between the nodes.
template <class Integrate>
Line Quadrature::refined_line(int j, Integrate integrate) {
  constexpr int kMostHalvings = 5;
  const bool is_rough = accuracy_ == Accuracy::Study || has_plateau_;
  GridPlan wanted = plan(j, -1);
  for (int& halvings = objective_.size() == 1 ? wanted.inner_halvings : wanted.outer_halvings;;
       ++halvings) {
    Line line = integrate(wanted);
    if (!is_rough || halvings == kMostHalvings || interpolation_error(line) < kRoughLawError)
      return line;
  }
}

const Line& Quadrature::marginal_line(int j) {
  std::optional<Line>& known = marginal_lines_[j];
  if (known) return *known;
  return known.emplace(refined_line(j, [&](const GridPlan& wanted) {
    std::optional<Grid> own;
    return grid_for(wanted, false, own).outer;
  }));
}

Line Quadrature::sheared_line(const Shear& shear) {
  const Mode mode = shear.apply(mode_);
  Numbers storage;
  const auto density = [&](const Columns& z, size_t count, double* out) {
    objective_.values(shear.undo(z, count, storage), count, out);
  };
  return refined_line(shear.coordinate(), [&](const GridPlan& wanted) {
    Grid sheared = integrate_grid(density, objective_, mode, roughened(wanted), false);
    if (sheared.diverged)
      throw Error(Cause::Numerical,
                  "A coefficient's marginal posterior has not settled. Use method = \"mcmc\".");
    record_error(sheared.error);
    return std::move(sheared.outer);
  });
}

// Of `factor` times the coordinate along which the line runs.
std::unique_ptr<Law> Quadrature::law_along(const Line& line, double factor,
                                           const Transform& transform) const {
  Numbers z = line.z;
  for (double& node : z) node *= factor;
  auto law = std::make_unique<GridLaw>(transform);
  law->add_line(z.data(), line.log_weight.data(), z.size(), line.log_mass);
  law->finish();
  law->may_have_dips = accuracy_ == Accuracy::Full;
  law->lowest = -kInf;
  law->highest = kInf;
  return law;
}

// A regression's coefficient is mostly linear in the links, and then a shear makes it a coordinate.
std::unique_ptr<Law> Quadrature::combination_law(const Quantity& quantity) {
  const LinearForm* form = objective_.model().linear_user_link(quantity.properties().coefficient);
  if (form == nullptr) return predicted_law(quantity);
  const Shear shear(objective_, mode_, *form);
  const Line line =
      form->terms.size() == 1 ? marginal_line(shear.coordinate()) : sheared_line(shear);
  return law_along(line, shear.factor(), quantity.transform());
}

// The law of a quantity on one grid, and how it changes when every second node is left out.
struct Quadrature::Attempt {
  std::unique_ptr<GridLaw> law;
  size_t nodes = 0;
  double quantile_change = 0;  // the change in its quantiles
  double along = 0;            // the change as a multiple of what is allowed, along the lines
  double across = 0;           // and across them

  double excess() const { return std::max(along, across); }
};

Quadrature::Attempt Quadrature::attempt_law(const Quantity& quantity, const GridPlan& wanted) {
  constexpr double kAllowedShift = 1e-3;
  const double allowed_distance = accuracy_ == Accuracy::Full ? 1e-4 : kRoughLawError;
  const Transform map = quantity.transform();
  std::optional<Grid> own;
  const Grid& source = grid_for(wanted, true, own);
  Numbers links(source.cloud.size);
  quantity.evaluate(distribution_, source.cloud.columns(), links.size(), links.data());
  Attempt result{law_on_grid(source, links, map), links.size()};
  result.law->may_have_dips = true;
  const auto excess_without = [&](unsigned levels) {
    const std::unique_ptr<GridLaw> thinned = law_on_grid(source, links, map, levels);
    const double distance = result.law->distance(*thinned);
    result.quantile_change = std::max(result.quantile_change, distance);
    const double excess = distance / allowed_distance;
    return excess >= 1 ? excess : result.law->hpd_shift(*thinned) / kAllowedShift;
  };
  const unsigned inner_level = 1U << (objective_.size() - 1);
  result.along = excess_without(inner_level);
  if (inner_level > 1) result.across = excess_without(inner_level - 1);
  return result;
}

// Steps are halved, along or across the lines, until the law settles. That is slow if the quantity
// turns back or levels off along the lines, so the plans take turns, the cheapest first.
std::unique_ptr<Law> Quadrature::predicted_law(const Quantity& quantity) {
  constexpr size_t kEnoughNodes = 100'000;
  constexpr int kMostHalvings = 9;
  constexpr double kLargestChange = 2e-3;
  Attempt best;
  for (std::vector<GridPlan> plans = plans_for(quantity); !plans.empty();) {
    const auto next = std::min_element(plans.begin(), plans.end(), [](auto& a, auto& b) {
      return a.outer_halvings + a.inner_halvings < b.outer_halvings + b.inner_halvings;
    });
    Attempt latest = attempt_law(quantity, *next);
    if (latest.excess() < 1) return std::move(latest.law);
    int& halvings = latest.along > latest.across ? next->inner_halvings : next->outer_halvings;
    if (latest.nodes <= kEnoughNodes && halvings < kMostHalvings) {
      ++halvings;
      continue;
    }
    plans.erase(next);
    if (!best.law || latest.quantile_change < best.quantile_change) best = std::move(latest);
  }
  if (best.quantile_change > kLargestChange) error_ = std::max(error_, best.quantile_change);
  // Where the quantity is constant along a line, that line's mass falls on one value, and puts a
  // spike in the density. More lines do not remove it.
  best.law->may_have_spikes = true;
  return std::move(best.law);
}

}  // namespace ordlife
