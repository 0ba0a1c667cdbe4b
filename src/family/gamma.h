// The gamma distribution: f(x) = rate^shape x^(shape - 1) exp(-rate x) / Gamma(shape).
#pragma once

#include "family/family.h"
#include "family/standard-normal.h"

namespace ordlife::family {

// log(y^shape exp(-y) / Gamma(shape)). For a large shape its terms cancel, so Stirling's series
// takes the large parts out.
inline Expr log_gamma_kernel(Expr shape, Expr log_y) {
  const Expr direct = shape * log_y - exp(log_y) - log_gamma(shape);
  const Expr log_ratio = log_y - log(shape);
  const Expr inverse = 1 / square(shape);
  const Expr stirling = (1.0 / 12 - inverse * (1.0 / 360 - inverse / 1260)) / shape;
  const Expr centred =
      shape * (log_ratio - expm1(log_ratio)) + (0.5 * log(shape) - kLogRootTwoPi - stirling);
  return if_negative(shape - 100, direct, centred);
}

// Beyond the reach of the series, the cube root is normal to within 1e-10 (Wilson and Hilferty).
inline Tails gamma_tails(Expr shape, Expr log_y) {
  const Expr root = 3 * sqrt(shape);
  const Tails limit = normal_tails(root * expm1((log_y - log(shape)) / 3) + 1 / root);
  const Expr excess = shape - kLargestGammaShape;
  return tails_from_logs(
      if_negative(excess, log_incomplete_gamma(shape, log_y, Tail::Lower), limit.log_cdf),
      if_negative(excess, log_incomplete_gamma(shape, log_y, Tail::Upper), limit.log_survival));
}

// The inverse of gamma_tails().
inline Expr gamma_log_quantile(Expr shape, const Tails& at) {
  const Expr root = 3 * sqrt(shape);
  const Expr cube_root = max((normal_score(at) - 1 / root) / root, shape.constant(-1));
  const Expr limit = log(shape) + 3 * log1p(cube_root);
  const Expr signed_tail = if_negative(at.log_cdf - at.log_survival, at.log_cdf, -at.log_survival);
  return if_negative(shape - kLargestGammaShape,
                     shape.graph().apply(Op::LogGammaQuantile, shape, signed_tail, limit), limit);
}

// At a rate of 1. Far out its terms cancel, and Legendre's continued fraction takes over.
inline Expr gamma_residual_life(Expr shape, Expr y) {
  const Expr excess = y - shape;
  const Expr direct =
      exp(log_gamma_kernel(shape, log(y)) - gamma_tails(shape, log(y)).log_survival) - excess;
  Expr fraction = y.constant(0);
  for (int k = 20; k > 0; --k) fraction = k * (shape - k) / (excess + (2 * k + 1) + fraction);
  return if_negative(excess - (6 * sqrt(shape) + 20), direct, 1 + fraction);
}

inline Family gamma() {
  Family family{"gamma", {{"shape"}, {"rate"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    const Expr log_y = log(rate) + log(x);
    Curves curves =
        curves_from_density(log_gamma_kernel(shape, log_y) - log(x), gamma_tails(shape, log_y));
    // Far out, log f - log S cancels, and the asymptotic series of S / f takes over.
    Expr series = x.constant(1);
    for (int k = 12; k > 0; --k) series = 1 + (shape - k) * exp(-log_y) * series;
    curves.log_hazard =
        if_negative(log_y - log(20 * (shape + 12)), curves.log_hazard, log(rate) - log(series));
    return curves;
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return exp(gamma_log_quantile(shape, at) - log(rate));
  };
  family.mean_residual_life = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return exp(log(gamma_residual_life(shape, exp(log(rate) + log(x)))) - log(rate));
  };
  // The variance of log(x) is about 1 / shape + 1 / shape^2.
  family.start = [](const Sketch& log_x) {
    const double variance = square(log_x.sd);
    const double log_shape = std::log((1 + std::sqrt(1 + 4 * variance)) / (2 * variance));
    return Parameters{log_shape, log_shape - (log_x.mean + log_x.max) / 2};
  };
  return family;
}

}  // namespace ordlife::family
