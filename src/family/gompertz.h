// The Gompertz distribution: h(x) = rate exp(shape x).
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family gompertz() {
  Family family{"gompertz", {{"shape"}, {"rate"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    const Expr log_growth = log(shape) + log(x);
    return curves_from_hazard(log(rate) + (log_expm1_exp(log_growth) - log(shape)),
                              log(rate) + exp(log_growth));
  };
  family.quick_cumhaz = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return quick_scaled_expm1(log(rate) - log(shape), exp(log(shape) + log(x)));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return exp(log_log1p_exp(at.log_cumhaz + log(shape) - log(rate)) - log(shape));
  };
  family.start = [](const Sketch& log_x) { return Parameters{-log_x.max, -log_x.max}; };
  return family;
}

}  // namespace ordlife::family
