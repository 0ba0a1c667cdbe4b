// A lone rate whose likelihood is rate^failures exp(-rate exposure) has a gamma posterior.
#pragma once

#include <optional>

#include "infer/posterior.h"
#include "math/gamma-kernel.h"
#include "model/model-objective.h"

namespace ordlife {

// The likelihood, if it has that form.
inline std::optional<GammaKernel> gamma_likelihood(ModelObjective& objective) {
  const Model& model = objective.model();
  if (model.size() != 1 || !model.is_gamma_in_rate(objective.rows())) return std::nullopt;
  Expansion at;
  objective.likelihood().expand(Vector(1), Derivatives::Second, at);
  if (!std::isfinite(at.hessian[0][0])) return std::nullopt;
  return GammaKernel{objective.rows().failures(), -at.hessian[0][0]};
}

// The prior, if it has that form.
inline std::optional<GammaKernel> gamma_prior(const Prior& prior) {
  if (prior.kind == Prior::Flat) return GammaKernel{1, 0};
  if (prior.kind == Prior::Gamma) return GammaKernel{prior.a, prior.b};
  return std::nullopt;
}

class GammaLaw : public SmoothLaw {
 public:
  explicit GammaLaw(GammaKernel gamma) : shape_(gamma.shape), log_rate_(std::log(gamma.rate)) {
    transform = {Transform::Log};
    centre = log_gamma_derivative(shape_, 1) - log_rate_;
    spread = std::sqrt(log_gamma_derivative(shape_, 2));
  }

  Point at(double z) const override {
    const double log_x = z + log_rate_;
    return {std::exp(log_incomplete_gamma(shape_, log_x, Tail::Lower)),
            std::exp(shape_ * log_x - std::exp(log_x) - log_gamma(shape_))};
  }

 private:
  double shape_;
  double log_rate_;
};

// It answers for the rate itself, whatever quantity it is asked about.
class GammaPosterior : public Posterior {
 public:
  GammaPosterior(Distribution& distribution, GammaKernel likelihood, GammaKernel prior)
      : Posterior(distribution),
        gamma_{likelihood.shape + prior.shape, likelihood.rate + prior.rate} {}

  double moment(const Quantity& /*rate*/, Moment moment) override {
    const auto [shape, rate] = gamma_;
    if (moment.kind == Moment::Mean) return shape / rate;
    if (moment.kind == Moment::Exponential ? moment.c >= rate : shape + moment.c <= 0)
      refuse_moment();
    if (moment.kind == Moment::Exponential) return -shape * std::log1p(-moment.c / rate);
    // The difference of two large log gammas would cancel.
    const double middle = shape + moment.c / 2;
    const double growth =
        shape < 1e4 * (1 + std::abs(moment.c))
            ? log_gamma(shape + moment.c) - log_gamma(shape)
            : moment.c * (log_gamma_derivative(middle, 1) +
                          square(moment.c) * log_gamma_derivative(middle, 3) / 24);
    return growth - moment.c * std::log(rate);
  }

  std::unique_ptr<Law> marginal(const Quantity& /*rate*/) override {
    return std::make_unique<GammaLaw>(gamma_);
  }

 private:
  GammaKernel gamma_;
};

}  // namespace ordlife
