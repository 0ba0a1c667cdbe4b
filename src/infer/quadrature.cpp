#include "infer/quadrature.h"

#include <numeric>

#include "infer/mode.h"
#include "infer/posterior-checks.h"
#include "integrate/atom-law.h"

namespace ordlife {
namespace {

constexpr double kDepth = 28;        // The grid holds all but about 1e-12 of the posterior.
constexpr double kTiltedDepth = 21;  // An integrand that falls to 1e-9 has died away.

// By Accuracy: for the density, and for an integrand over the density's grid.
constexpr std::array<double, 3> kTolerance = {1e-7, 2e-3, 0.3};
constexpr std::array<double, 3> kIntegrandTolerance = {1e-6, 2e-3, 1};

// The relative error of a log density. With billions of units it is above any tolerance.
constexpr double kRounding = 1e-15;

// Under a vague prior, a level likelihood leaves a plateau hundreds of units long beside a sharp
// edge. In three dimensions the full tolerance would then take minutes.
constexpr double kVagueShape = 0.5;
constexpr double kPlateauLength = 80;
constexpr double kPlateauTolerance = 1e-3;

bool is_vague(const Prior& prior) {
  if (prior.kind == Prior::Beta) return std::min(prior.a, prior.b) < kVagueShape;
  return prior.kind == Prior::Gamma && prior.a > 0 && prior.a < kVagueShape;
}

// The points' links, for a batch of coordinates.
struct LinkBatch {
  LinkBatch(const ModelObjective& objective, const Columns& z, size_t count)
      : columns(objective.size()) {
    for (int j = 0; j < objective.size(); ++j) {
      for (size_t i = 0; i < (z[j].varies ? count : 1); ++i) {
        storage[j].push_back(objective.transform(j).to_link(z[j][i]));
      }
      columns[j] = {storage[j].data(), z[j].varies};
    }
  }
  std::array<Numbers, kMaxGridSize> storage;
  Columns columns;
};

}  // namespace

Quadrature::Quadrature(ModelObjective& objective, const Mode& mode, Accuracy accuracy)
    : Posterior(objective.distribution()), objective_(objective), mode_(mode), accuracy_(accuracy) {
  rounding_ = kRounding * std::abs(objective.value(mode.z));
  const std::optional<GammaKernel> prior = gamma_prior(objective.prior(0));
  const std::optional<GammaKernel> likelihood = prior ? gamma_likelihood(objective) : std::nullopt;
  if (likelihood) {
    conjugate_.emplace(distribution_, *likelihood, *prior);
  } else {
    has_plateau_ = finds_plateau();
    grid();
  }
}

bool Quadrature::finds_plateau() {
  if (accuracy_ != Accuracy::Full || objective_.size() < kMaxGridSize) return false;
  bool has_vague_prior = false;
  for (int j = 0; j < objective_.size(); ++j) has_vague_prior |= is_vague(objective_.prior(j));
  if (!has_vague_prior) return false;
  GridPlan rough_plan = plan(-1, -1);
  rough_plan.tolerance = kInf;
  return integrate(rough_plan, false).longest_line > kPlateauLength;
}

// Either end may be -1. A rate is best innermost, where the rest of the likelihood is shared. So is
// a location, whose own marginal has a cusp when the spread may be near zero.
GridPlan Quadrature::plan(int outermost, int innermost) const {
  std::vector<int> order(objective_.size());
  std::iota(order.begin(), order.end(), 0);
  const int rate = objective_.model().rate_coordinate();
  const auto place = [&](int j) {
    return j == outermost ? 0 : j == innermost ? 3 : j == rate || objective_.has_units(j) ? 2 : 1;
  };
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(place(a), a) < std::pair(place(b), b); });
  return {order, attainable(kTolerance[static_cast<size_t>(accuracy_)]), kDepth};
}

double Quadrature::attainable(double tolerance) const {
  return std::max(has_plateau_ ? kPlateauTolerance : tolerance, rounding_);
}

void Quadrature::record_error(double change) {
  error_ = std::max(error_, accuracy_ == Accuracy::Full && !has_plateau_ ? change : square(change));
}

Grid Quadrature::integrate(const GridPlan& plan, bool with_cloud) {
  const auto density = [&](const Columns& z, size_t count, double* out) {
    objective_.values(z, count, out);
  };
  Grid result = integrate_grid(density, objective_, mode_, plan, with_cloud);
  if (result.diverged) {
    refuse_divergence(objective_, highest_point(plan),
                      "it has a maximum, but one of its tails does not die away");
  }
  if (plan.tolerance < kInf) record_error(result.error);
  return result;
}

// Of those on the roughest grid.
Vector Quadrature::highest_point(GridPlan plan) {
  Vector highest = mode_.z;
  double height = objective_.value(highest);
  const auto density = [&](const Columns& z, size_t count, double* out) {
    objective_.values(z, count, out);
    for (size_t i = 0; i < count; ++i) {
      if (!(out[i] > height && out[i] < kInf)) continue;
      height = out[i];
      for (int j = 0; j < objective_.size(); ++j) highest[j] = z[j][i];
    }
  };
  plan.tolerance = kInf;
  integrate_grid(density, objective_, mode_, plan, false);
  return highest;
}

const Grid& Quadrature::grid() {
  if (!grid_) {
    grid_ = integrate(plan(-1, -1), true);
    if (accuracy_ != Accuracy::Existence) check_formula_over(objective_, grid_->cloud);
  }
  return *grid_;
}

// Whether the integrand just averaged is resolved by the grid, and has died away at its edge.
bool Quadrature::grid_suits_integrand() {
  std::array<double, 16> sums{};
  const std::vector<std::uint8_t>& marks = grid().marks;
  double edge = 0, change = 0;
  for (size_t i = 0; i < terms_.size(); ++i) {
    sums[marks[i]] += terms_[i];
    if (marks[i] >= Grid::kEdge) edge += std::abs(terms_[i]);  // Two tails must not cancel.
  }
  for (int level = 0; level < objective_.size(); ++level) {
    double alternating = 0;
    for (size_t mark = 0; mark < sums.size(); ++mark) {
      alternating += (mark >> level & 1U) != 0 ? sums[mark] : -sums[mark];
    }
    change = std::max(change, std::abs(alternating));
  }
  if (edge > (accuracy_ == Accuracy::Full ? 1e-8 : 1e-6) * size_) return false;
  const double tolerance = attainable(kIntegrandTolerance[static_cast<size_t>(accuracy_)]);
  if (change > tolerance * size_) return false;
  if (size_ > 0) record_error(change / size_);
  return true;
}

// A new grid, fitted to the posterior times the integrand. One that changes sign is kept away
// from zero, where its log would have a cusp.
double Quadrature::tilted_moment(const Quantity& quantity, Moment moment) {
  const bool is_signed = !integrand_.sign.empty() || quantity.properties().is_product;
  double log_floor = 0;  // the integrand's geometric mean
  for (size_t i = 0; is_signed && i < terms_.size(); ++i) {
    const double log_size = integrand_.log_size[i];
    if (std::isfinite(log_size)) log_floor += std::exp(grid().cloud.log_weight[i]) * log_size;
  }
  const auto soften = [&](double log_size) { return log_add(2 * log_size, 2 * log_floor) / 2; };
  Integrand batch;
  const auto density = [&](const Columns& z, size_t count, double* out) {
    objective_.values(z, count, out);
    quantity.evaluate_integrand(distribution_, moment, LinkBatch(objective_, z, count).columns,
                                count, batch);
    for (size_t i = 0; i < count; ++i) {
      if (out[i] > -kInf) out[i] += is_signed ? soften(batch.log_size[i]) : batch.log_size[i];
    }
  };
  GridPlan tilted_plan = plan(-1, -1);
  tilted_plan.depth = kTiltedDepth;
  // An infinite integral shows on the roughest grid, and would be refined in vain.
  GridPlan rough_plan = tilted_plan;
  rough_plan.tolerance = kInf;
  if (accuracy_ == Accuracy::Full && !has_plateau_ &&
      integrate_grid(density, objective_, mode_, rough_plan, false).diverged) {
    refuse_moment();
  }
  // The softened size still bends sharply, but only the smooth signed integrand is summed, and its
  // error is about the square of the change.
  if (is_signed) tilted_plan.tolerance = std::max(tilted_plan.tolerance, 1e-4);
  Grid tilted = integrate_grid(density, objective_, mode_, tilted_plan, is_signed);
  if (tilted.diverged) refuse_moment();
  record_error(is_signed && accuracy_ == Accuracy::Full && !has_plateau_ ? square(tilted.error)
                                                                         : tilted.error);
  const double log_ratio = tilted.outer.log_mass - log_mass();
  if (!is_signed) return moment.logarithmic() ? log_ratio : std::exp(log_ratio);
  Cloud& cloud = tilted.cloud;
  quantity.evaluate_integrand(distribution_, moment, cloud.columns(), cloud.size, batch);
  for (size_t i = 0; i < cloud.size; ++i)
    cloud.log_weight[i] += log_ratio - soften(batch.log_size[i]);
  return average(cloud, quantity, moment);
}

// A curve at a time jumps or bends where the top of the support passes that time, and is constant
// below. If the grid has nodes on both sides, this is a point below.
std::optional<Vector> Quadrature::point_that_ends_before(const Quantity& quantity) {
  const std::optional<double>& time = quantity.properties().time;
  if (accuracy_ == Accuracy::Existence || !time || !objective_.may_end_before(*time)) {
    return std::nullopt;
  }
  const int top = objective_.model().support_coordinate();
  const Numbers& nodes = grid().cloud.link[top];
  const auto [lowest, highest] = std::minmax_element(nodes.begin(), nodes.end());
  const double log_time = std::log(*time);
  if (log_time <= *lowest || log_time >= *highest) return std::nullopt;
  Vector link = objective_.to_link(mode_.z);
  link[top] = log_time - 1;
  return link;
}

// Above that time the curve is smooth. `ask` gets the posterior there, and its probability.
template <class Ask>
auto Quadrature::given_support_reaches(const Quantity& quantity, Ask ask) {
  const std::unique_ptr<ModelObjective> objective =
      objective_.reaching(quantity.properties().time.value_or(0));
  Quadrature part(*objective, find_mode(*objective, nullptr), accuracy_);
  auto answer = ask(part, std::min(std::exp(part.log_mass() - log_mass()), 1.0));
  error_ = std::max(error_, part.error_);
  return answer;
}

double Quadrature::moment(const Quantity& quantity, Moment moment) {
  if (conjugate_ && quantity.properties().coordinate == 0) {
    return conjugate_->moment(quantity, moment);
  }
  if (const std::optional<Vector> ended = point_that_ends_before(quantity)) {
    quantity.evaluate_integrand(distribution_, moment, shared_columns(*ended), 1, integrand_);
    if (const double log_ended = integrand_.log_size[0]; log_ended < kInf) {
      return given_support_reaches(quantity, [&](Quadrature& part, double share) {
        const double rest = part.moment(quantity, moment);
        return moment.logarithmic()
                   ? log_add(std::log(share) + rest, std::log1p(-share) + log_ended)
                   : share * rest + (1 - share) * std::exp(log_ended);
      });
    }
  }
  const double value = average(grid().cloud, quantity, moment);
  return grid_suits_integrand() ? value : tilted_moment(quantity, moment);
}

std::unique_ptr<Law> Quadrature::marginal(const Quantity& quantity) {
  const int j = quantity.properties().coordinate;
  if (const std::optional<Vector> ended = point_that_ends_before(quantity)) {
    const double atom =
        quantity.transform().value_at_link(quantity.evaluate_at(distribution_, *ended));
    return given_support_reaches(quantity, [&](Quadrature& part, double share) {
      return std::make_unique<AtomLaw>(atom, part.marginal(quantity), share);
    });
  }
  if (j < 0)
    return quantity.properties().coefficient < 0 ? predicted_law(quantity)
                                                 : combination_law(quantity);
  return conjugate_ ? conjugate_->marginal(quantity)
                    : law_along(marginal_line(j), 1, objective_.transform(j));
}

}  // namespace ordlife
