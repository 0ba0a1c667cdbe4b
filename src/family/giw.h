// The generalized inverse Weibull: F(x) = exp(-gamma (alpha / x)^beta).
// gamma and alpha enter only through gamma alpha^beta.
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family giw() {
  Family family{"giw", {{"gamma"}, {"alpha"}, {"beta"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr gamma = p[0], alpha = p[1], beta = p[2];
    return curves_from_reversed_hazard(log(gamma) + beta * (log(alpha) - log(x)),
                                       log(beta) - log(x));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr gamma = p[0], alpha = p[1], beta = p[2];
    return exp(log(alpha) + (log(gamma) - at.log_reversed_cumhaz) / beta);
  };
  family.start = [](const Sketch& log_x) {
    const double spread = kGumbelScale * log_x.sd;
    return Parameters{0, log_x.mean - kEulerGamma * spread, -std::log(spread)};
  };
  return family;
}

}  // namespace ordlife::family
