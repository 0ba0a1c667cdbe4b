// Chen's bathtub distribution: H(x) = lambda (exp(x^beta) - 1).
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family chen() {
  Family family{"chen", {{"beta"}, {"lambda"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr beta = p[0], lambda = p[1];
    const Expr log_power = beta * log(x);
    return curves_from_hazard(log(lambda) + log_expm1_exp(log_power),
                              log(lambda) + log(beta) + (log_power - log(x) + exp(log_power)));
  };
  family.quick_cumhaz = [](Expr x, const Exprs& p) {
    const Expr beta = p[0], lambda = p[1];
    return quick_scaled_expm1(log(lambda), exp(beta * log(x)));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr beta = p[0], lambda = p[1];
    return exp(log_log1p_exp(at.log_cumhaz - log(lambda)) / beta);
  };
  // Like a Weibull's while x^beta is small; beta must not make exp(x^beta) overflow.
  family.start = [](const Sketch& log_x) {
    double beta = 1 / (kGumbelScale * log_x.sd);
    if (log_x.max > 0) beta = std::min(beta, std::log1p(beta) / log_x.max + 1e-3 / log_x.max);
    return Parameters{std::log(beta), -beta * log_x.max - std::exp(beta * log_x.max) / 2};
  };
  return family;
}

}  // namespace ordlife::family
