// The Gompertz distribution with a shape of either sign: h(x) = rate exp(shape x). Under a falling
// hazard, a share exp(rate / shape) of the units never fails.
#pragma once

#include "family/family.h"

namespace ordlife::family {

// log((exp(u) - 1) / u). Its series keeps the derivatives exact through zero.
inline Expr log_mean_growth(Expr u) {
  const Expr v = square(u);
  const Expr series =
      u / 2 + v * (1.0 / 24 - v * (1.0 / 2880 - v * (1.0 / 181440 - v * (1.0 / 9676800))));
  return if_negative(abs(u) - 0.1, series, max(u, u.constant(0)) + log1mexp(-abs(u)) - log(abs(u)));
}

inline Family defective_gompertz() {
  Family family{"defective_gompertz", {{"shape", Domain::Real}, {"rate"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return curves_from_hazard(log(rate) + log(x) + log_mean_growth(shape * x),
                              log(rate) + shape * x);
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    const Expr log_time = at.log_cumhaz - log(rate);  // under a constant hazard
    const Expr growth = shape * exp(log_time);
    const Expr log_growth = if_negative(shape, log1p(growth), softplus(log(shape) + log_time));
    return if_negative(1e-8 - abs(growth), log_growth / shape, exp(log_time) * (1 - growth / 2));
  };
  family.log_never_fails = [](const Exprs& p) {
    const Expr shape = p[0], rate = p[1];
    return if_negative(shape, rate / shape, shape.constant(-kInf));
  };
  family.start = [](const Sketch& log_x) { return Parameters{0, -log_x.max}; };
  return family;
}

}  // namespace ordlife::family
