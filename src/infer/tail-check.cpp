#include "infer/tail-check.h"

namespace ordlife {

TailCheck::TailCheck(ModelObjective& objective, const Mode& mode) : objective_(objective) {
  if (objective.size() <= kMaxGridSize) {
    quadrature_.emplace(objective, mode, Accuracy::Existence);
    return;
  }
  ends_.add(objective.to_link(mode.z), objective.model().free);
  ends_.log_weight.push_back(0);
  for (int j = 0; j < objective.size(); ++j) {
    for (double side : {-1.0, 1.0}) follow_ridge(mode, j, side);
  }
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
  double height = top;
  for (double step = sd; std::abs(z[j] - mode.z[j]) < reach; step *= 1.3) {
    Vector next = z;
    next[j] += side * step;
    const Peak crest = maximize(objective_, next, 1U << j, kQuickPeak);
    // Arithmetic that gives out does not show that the density has died away.
    if (!std::isfinite(crest.value) && height > top - kDiedAway) {
      if (++retreats == kMostRetreats) break;
      step /= 4;
      continue;
    }
    z = crest.z;
    height = crest.value;
    if (!(crest.value >= top - kDepth)) {
      ends_.add(objective_.to_link(z), objective_.model().free);
      ends_.log_weight.push_back(crest.value - top);
      return;
    }
  }
  refuse_divergence(objective_, z,
                    "it does not die away as `" + objective_.model().parameter(j).name + "` " +
                        (side > 0 ? "grows" : "shrinks"));
}

void TailCheck::check(const Quantity& quantity, Moment moment) {
  // A probability is bounded.
  if (quantity.kind == Quantity::FutureReliability && !moment.logarithmic()) return;
  if (quadrature_) return void(quadrature_->moment(quantity, moment));
  Integrand at;
  evaluate_integrand(objective_.distribution(), quantity, moment, ends_.columns(), ends_.size, at);
  // A real quantity may be near zero at the mode, so it is measured against the ends too.
  Numbers sizes = at.log_size;
  std::replace_if(
      sizes.begin(), sizes.end(), [](double v) { return std::isnan(v); }, kInf);
  const bool is_real = !at.sign.empty() || quantity.kind == Quantity::Product;
  const double usual = is_real ? EmpiricalLaw(sizes, {}).quantile(0.5) : sizes[0];
  for (size_t i = 1; i < ends_.size; ++i) {
    if (ends_.log_weight[i] > -kInf && !(ends_.log_weight[i] + at.log_size[i] < usual - 5)) {
      refuse_moment();
    }
  }
}

}  // namespace ordlife
