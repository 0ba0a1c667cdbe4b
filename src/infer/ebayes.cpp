#include "infer/ebayes.h"

namespace ordlife {
namespace {

// E[1 / (1 + x u)], with u = b / k. The logs cancel for small x, where the series takes over.
double mean_reciprocal(double x, Hyperprior::Slope slope) {
  double uniform = std::log1p(x) / x, increasing = 2 * (1 - uniform) / x;
  if (x < 0.25) {
    uniform = increasing = 0;
    for (int i = 30; i >= 0; --i) {
      uniform = 1.0 / (i + 1) - x * uniform;
      increasing = 2.0 / (i + 2) - x * increasing;
    }
  }
  if (slope == Hyperprior::Uniform) return uniform;
  return slope == Hyperprior::Increasing ? increasing : 2 * uniform - increasing;
}

class MixtureLaw : public SmoothLaw {
 public:
  void add(std::unique_ptr<Law> law, double weight) {
    const auto& part = static_cast<const SmoothLaw&>(*law);
    lowest = parts_.empty() ? part.lowest : std::min(lowest, part.lowest);
    highest = parts_.empty() ? part.highest : std::max(highest, part.highest);
    transform = part.transform;
    centre += weight * part.centre;
    spread = part.spread;
    parts_.emplace_back(std::move(law), weight);
  }

  Point at(double z) const override {
    Point sum{0, 0};
    for (const auto& [law, weight] : parts_) {
      const Point part = static_cast<const SmoothLaw&>(*law).at(z);
      sum = {sum.cdf + weight * part.cdf, sum.density + weight * part.density};
    }
    return sum;
  }

 private:
  std::vector<std::pair<std::unique_ptr<Law>, double>> parts_;
};

}  // namespace

EBayes::EBayes(Target& target, const Hyperprior& hyperprior, Accuracy accuracy, const Vector* hint)
    : Posterior(target.distribution()),
      target_(target),
      hyperprior_(hyperprior),
      accuracy_(accuracy),
      likelihood_(gamma_likelihood(target)) {
  // The hyperprior reaches b = 0, so the likelihood alone must fall away.
  target.set_prior(0, {Prior::Gamma, 1, 0});
  const Mode mode = find_mode(target, hint);
  start_ = target.to_link(mode.z);
  exposure_ = likelihood_ ? likelihood_->rate
                          : 1 / (mode.covariance[0][0] * target.transform(0).value(mode.z[0]));
}

bool EBayes::is_closed_form(const Quantity& quantity) const {
  return likelihood_ && quantity.parameter() == target_.model().rate;
}

// Estimates vary like 1 / (b + exposure), so the nodes for b are even in the log of that sum.
void EBayes::each_posterior(const Quantity& quantity, const Visit& visit) {
  static const QuadratureRule few = gauss_beta(8, 1, 1), many = gauss_beta(24, 1, 1);
  const bool full = accuracy_ == Accuracy::Full;
  if (shapes_.node.empty()) shapes_ = gauss_beta(full ? 8 : 3, hyperprior_.s, hyperprior_.g);
  const double k = hyperprior_.k, span = std::log1p(k / exposure_);
  const QuadratureRule& rates = span < (full ? 0.5 : 3) ? few : many;
  for (size_t i = 0; i < rates.node.size(); ++i) {
    const double b = exposure_ * std::expm1(span * rates.node[i]);
    const std::array<double, 3> density = {1, 2 * (1 - b / k), 2 * b / k};
    const double weight = rates.weight[i] * span * (b + exposure_) / k * density[hyperprior_.slope];
    for (size_t j = 0; j < shapes_.node.size(); ++j) {
      const double a = shapes_.node[j];
      if (is_closed_form(quantity)) {
        GammaPosterior posterior(distribution_, *likelihood_, {a, b});
        visit(posterior, weight * shapes_.weight[j]);
        continue;
      }
      target_.set_prior(0, {Prior::Gamma, a, b});
      Quadrature posterior(target_, find_mode(target_, &start_), accuracy_);
      visit(posterior, weight * shapes_.weight[j]);
      error_ = std::max(error_, posterior.integration_error());
    }
  }
}

double EBayes::moment(const Quantity& quantity, Moment moment) {
  double sum = moment.logarithmic() ? -kInf : 0;
  each_posterior(quantity, [&](Posterior& posterior, double weight) {
    const double part = posterior.moment(quantity, moment);
    sum = moment.logarithmic() ? log_add(sum, std::log(weight) + part) : sum + weight * part;
  });
  return sum;
}

std::unique_ptr<Law> EBayes::marginal(const Quantity& quantity) {
  auto mixture = std::make_unique<MixtureLaw>();
  each_posterior(quantity, [&](Posterior& posterior, double weight) {
    mixture->add(posterior.marginal(quantity), weight);
  });
  return mixture;
}

double EBayes::estimate(const Quantity& quantity, Loss loss) {
  if (is_closed_form(quantity)) {
    // The corner a = b = 0 decides whether the estimate exists; no node reaches it.
    GammaPosterior(distribution_, *likelihood_, {1e-12, 0}).estimate(quantity, loss);
    if (loss.kind == Loss::Squared) {
      return (likelihood_->shape + hyperprior_.s / (hyperprior_.s + hyperprior_.g)) / exposure_ *
             mean_reciprocal(hyperprior_.k / exposure_, hyperprior_.slope);
    }
  }
  double sum = 0;
  each_posterior(quantity, [&](Posterior& posterior, double weight) {
    sum += weight * posterior.estimate(quantity, loss);
  });
  return sum;
}

double EBayes::risk(const Quantity& quantity, Loss loss) {
  double sum = 0;
  each_posterior(quantity, [&](Posterior& posterior, double weight) {
    sum += weight * posterior.risk(quantity, loss);
  });
  return sum;
}

}  // namespace ordlife
