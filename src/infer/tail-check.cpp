#include "infer/tail-check.h"

#include "infer/posterior-checks.h"
#include "math/linear.h"
#include "model/last-weight.h"
#include "optimize/local-maximum.h"

namespace ordlife {
namespace {

// A standard deviation to each side of the centre, in each coordinate.
void add_neighbours(const Objective& objective, const Mode& centre, const Mask& held,
                    Cloud& cloud) {
  for (int j = 0; j < objective.size(); ++j) {
    if (held[j]) continue;
    for (double side : {-1.0, 1.0}) {
      Vector z = centre.z;
      for (int k = 0; k < z.size(); ++k)
        z[k] += side * centre.covariance[k][j] / std::sqrt(centre.covariance[j][j]);
      cloud.add(objective.to_link(z));
    }
  }
}

}  // namespace

TailCheck::TailCheck(ModelObjective& objective, const Mode& mode) : objective_(objective) {
  const ModelObjective::AnyOrder any_order(objective, true);
  if (objective.size() <= kMaxGridSize && !objective.labels().can_switch()) {
    quadrature_.emplace(objective, mode, Accuracy::Existence);
    if (!objective.model().is_regression()) return;
  }
  const SlopingCliffs sloping(objective);
  ends_.add(objective.to_link(mode.z));
  ends_.log_weight.push_back(0);
  if (objective.model().is_regression()) add_neighbours(objective, mode, {}, body_);
  log_determinant_ = Cholesky(mode.covariance).log_determinant();
  for (int j = 0; j < objective.size(); ++j) {
    for (double side : {-1.0, 1.0}) follow_ridge(mode, j, side);
  }
}

// A climb for each of many effects would cost far more than the draws. Their ridges are nearly
// straight, so they are taken from the normal approximation.
Peak TailCheck::next_crest(const Mode& mode, Vector z, int j, double distance) {
  constexpr int kManyCoefficients = 12;
  if (objective_.size() <= kManyCoefficients || !objective_.model().is_effect(j)) {
    z[j] += distance;
    return maximize(objective_, z, only(j), kQuickPeak);
  }
  Peak crest;
  for (int k = 0; k < z.size(); ++k)
    z[k] += distance * mode.covariance[k][j] / mode.covariance[j][j];
  crest.value = objective_.value(z);
  crest.z = std::move(z);
  return crest;
}

// Laplace's factor for the width of the ridge. Under flat priors each effect widens it as the
// spread grows, so with few failures the mass may grow while the density falls.
double TailCheck::log_volume(const Peak& crest) const {
  if (!objective_.model().is_regression() || !crest.converged) return kNaN;
  return -Cholesky(crest.information).log_determinant() / 2;
}

// Where the spread is large so are the effects, though the crest's own may be as small as the
// mode's.
void TailCheck::add_end(const Peak& crest, int j, double log_weight) {
  ends_.add(objective_.to_link(crest.z));
  if (objective_.model().is_regression() && !objective_.model().is_effect(j) && crest.converged) {
    add_neighbours(objective_, {crest.z, Cholesky(crest.information).inverse()}, crest.held, ends_);
  }
  ends_.log_weight.resize(ends_.size, log_weight);
}

void TailCheck::follow_ridge(const Mode& mode, int j, double side) {
  constexpr double kDepth = 28, kDiedAway = 16;  // falls in the log density
  constexpr int kMostRetreats = 12;
  const double top = objective_.value(mode.z), sd = std::sqrt(mode.covariance[j][j]);
  const double reach = objective_.has_units(j)
                           ? 1e12 * sd
                           : (has_proper_prior(objective_, j) ? 1e7 : 600) + 100 * sd;
  Vector z = mode.z;
  int retreats = 0;
  double height = top, widening = 0;
  const double first_volume = (log_determinant_ - std::log(mode.covariance[j][j])) / 2;
  for (double step = sd; std::abs(z[j] - mode.z[j]) < reach; step *= 1.3) {
    Peak crest = next_crest(mode, z, j, side * step);
    if (const double volume = log_volume(crest); std::isfinite(volume))
      widening = volume - first_volume;
    crest.value += widening;
    // Arithmetic that gives out does not show that the density has died away.
    if (!std::isfinite(crest.value) && height > top - kDiedAway) {
      if (++retreats == kMostRetreats) break;
      step /= 4;
      continue;
    }
    z = crest.z;
    height = crest.value;
    if (!(crest.value >= top - kDepth)) {
      add_end(crest, j, crest.value - top);
      return;
    }
  }
  refuse_divergence(objective_, z,
                    "it does not die away as `" + objective_.model().coefficient(j).name + "` " +
                        (side > 0 ? "grows" : "shrinks"));
}

void TailCheck::check(const Quantity& quantity, Moment moment) {
  // A probability is bounded.
  if (quantity.properties().is_probability && !moment.logarithmic()) return;
  // So rough a grid can lose the two far tails of a coefficient's integrand, which the ridges keep.
  const bool is_signed_coefficient =
      quantity.properties().is_product ||
      (quantity.properties().coefficient >= 0 && quantity.transform().link == Transform::Identity);
  if (!quadrature_ || (is_signed_coefficient && ends_.size > 0)) check_ends(quantity, moment);
  if (quadrature_) quadrature_->moment(quantity, moment);
}

void TailCheck::check_ends(const Quantity& quantity, Moment moment) {
  const bool minds_poles = moment.kind != Moment::Power || moment.c > 0;
  if (minds_poles && quantity.has_pole(objective_.distribution(), ends_)) refuse_moment();
  Integrand at;
  quantity.evaluate_integrand(objective_.distribution(), moment, ends_.columns(), ends_.size, at);
  // A real quantity may be near zero at the mode, so it is measured against other points too.
  Numbers sizes = at.log_size;
  std::replace_if(
      sizes.begin(), sizes.end(), [](double v) { return std::isnan(v); }, kInf);
  const bool is_real = !at.sign.empty() || quantity.properties().is_product ||
                       (quantity.properties().is_formula && allows_negative(quantity.transform()));
  double usual = is_real ? EmpiricalLaw(sizes, {}).quantile(0.5) : sizes[0];
  if (is_real && body_.size > 0) {
    Integrand near;
    quantity.evaluate_integrand(objective_.distribution(), moment, body_.columns(), body_.size,
                                near);
    usual = *std::max_element(near.log_size.begin(), near.log_size.end());
  }
  for (size_t i = 1; i < ends_.size; ++i) {
    if (ends_.log_weight[i] > -kInf && !(ends_.log_weight[i] + at.log_size[i] < usual - 5)) {
      refuse_moment();
    }
  }
}

}  // namespace ordlife
