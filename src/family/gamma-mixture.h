// A mixture of an exponential and a gamma of shape 2 with one rate, theta, at odds of
// theta^power to 1. With y = theta x and w the gamma's weight, S(x) = (1 + w y) exp(-y).
#pragma once

#include "family/family.h"

namespace ordlife::family {

class GammaMixture {
 public:
  GammaMixture(Expr theta, double power)
      : theta_(theta),
        power_(power),
        gamma_weight_(1 / (1 + exp(power * log(theta)))),
        exponential_weight_(1 / (1 + exp(-power * log(theta)))) {}

  Curves curves(Expr x) const {
    const Expr y = min(theta_ * x, x.constant(1.7e308));
    Curves result = curves_from_density(log_density(x), tails_from_log_cumhaz(log(cumhaz(y))));
    result.log_hazard =
        log(theta_) + log(exponential_weight_ + gamma_weight_ * y) - log1p(gamma_weight_ * y);
    return result;
  }

  // H is convex, and u - log(1 + u) >= u^2 / (2 + 2 u) gives a start above the root, from which
  // four Newton steps reach it.
  Expr quantile(const Tails& at) const {
    const Expr w = gamma_weight_, v = exponential_weight_, target = -at.log_survival;
    const Expr a = w * (w + 2 * v), b = v - target * w;
    const Expr root = sqrt(square(b) + 2 * a * target);
    Expr y = if_negative(target - 1e100, if_negative(b, (root - b) / a, 2 * target / (root + b)),
                         target);
    for (int i = 0; i < 4; ++i) y = y - (cumhaz(y) - target) * (1 + w * y) / (v + w * y);
    return y / theta_;
  }

  Expr mean_residual_life(Expr x) const {
    return (1 + gamma_weight_ / (1 + gamma_weight_ * theta_ * x)) / theta_;
  }

 private:
  // f = w theta^2 (theta^(power - 1) + x) exp(-y).
  Expr log_density(Expr x) const {
    const Expr log_theta = log(theta_), offset = finite(exp((power_ - 1) * log_theta));
    return (2 * log_theta - softplus(power_ * log_theta)) + (log(offset + x) - theta_ * x);
  }

  // y - log(1 + w y), as a sum of positive terms.
  Expr cumhaz(Expr y) const {
    const Expr u = gamma_weight_ * y;
    Expr series = u.constant(1.0 / 7);
    for (int k = 6; k >= 2; --k) series = 1.0 / k - u * series;
    return exponential_weight_ * y + if_negative(u - 0.005, square(u) * series, u - log1p(u));
  }

  Expr theta_;
  double power_;
  Expr gamma_weight_;
  Expr exponential_weight_;
};

inline Family gamma_mixture(const char* name, double power) {
  Family family{name, {{"theta"}}};
  family.regression_parameter = 0;
  family.curves = [=](Expr x, const Exprs& p) { return GammaMixture(p[0], power).curves(x); };
  family.quantile = [=](const Tails& at, const Exprs& p) {
    return GammaMixture(p[0], power).quantile(at);
  };
  family.mean_residual_life = [=](Expr x, const Exprs& p) {
    return GammaMixture(p[0], power).mean_residual_life(x);
  };
  family.start = [](const Sketch& log_x) { return Parameters{-log_x.mean}; };
  return family;
}

}  // namespace ordlife::family
