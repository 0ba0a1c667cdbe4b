// The exponential distribution: H(x) = rate x.
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family exponential() {
  Family family{"exponential", {{"rate"}}};
  family.regression_parameter = 0;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr rate = p[0];
    return curves_from_hazard(log(rate) + log(x), log(rate));
  };
  family.quantile = [](const Tails& at, const Exprs& p) { return exp(at.log_cumhaz - log(p[0])); };
  family.mean_residual_life = [](Expr /*x*/, const Exprs& p) { return 1 / p[0]; };
  family.start = [](const Sketch& log_x) { return Parameters{-log_x.max}; };
  return family;
}

}  // namespace ordlife::family
