// The log-generalized inverse Weibull: F(y) = exp(-gamma exp(-(y - mu) / sigma)).
// gamma and mu enter only through mu + sigma log(gamma).
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family lgiw() {
  Family family{"lgiw", {{"gamma"}, {"mu", Domain::Real}, {"sigma"}}, -kInf};
  family.regression_parameter = 1;
  family.curves = [](Expr y, const Exprs& p) {
    const Expr gamma = p[0], mu = p[1], sigma = p[2];
    return curves_from_reversed_hazard(log(gamma) - finite((y - mu) / sigma), -log(sigma));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr gamma = p[0], mu = p[1], sigma = p[2];
    return mu + sigma * (log(gamma) - at.log_reversed_cumhaz);
  };
  family.start = [](const Sketch& y) {
    const double sigma = kGumbelScale * y.sd;
    return Parameters{0, y.mean - kEulerGamma * sigma, std::log(sigma)};
  };
  return family;
}

}  // namespace ordlife::family
