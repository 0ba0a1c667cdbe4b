// The log-logistic distribution: F(x) / S(x) = (x / scale)^shape.
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family loglogistic() {
  Family family{"loglogistic", {{"shape"}, {"scale"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    const Expr log_odds = shape * (log(x) - log(scale));
    const Tails tails = tails_from_logs(-softplus(-log_odds), -softplus(log_odds));
    const Expr log_slope = log(shape) - log(x);
    return Curves{tails, log_slope + tails.log_cdf + tails.log_survival, log_slope + tails.log_cdf,
                  log_slope + tails.log_survival};
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    return exp(log(scale) + (at.log_cdf - at.log_survival) / shape);
  };
  // A logistic variable's standard deviation is 1.81 times its scale.
  family.start = [](const Sketch& log_x) {
    return Parameters{std::log(1.81 / log_x.sd), log_x.mean};
  };
  return family;
}

}  // namespace ordlife::family
