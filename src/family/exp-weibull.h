// The exponentiated Weibull distribution: F(x) = (1 - exp(-(x / scale)^shape))^power.
#pragma once

#include "family/weibull.h"

namespace ordlife::family {

inline Family exp_weibull() {
  const Family base = weibull();
  Family family{"exp_weibull", {{"shape"}, {"scale"}, {"power"}}};
  family.regression_parameter = 1;
  family.curves = [=](Expr x, const Exprs& p) {
    const Expr shape = p[0], power = p[2];
    const Curves inner = base.curves(x, p);
    // f / (F log(1 / F)) of the Weibull, arranged so that each far tail cancels exactly.
    const Expr log_decay = (log(shape) - log(x)) + (inner.log_cumhaz - inner.log_cdf) +
                           (inner.log_survival - inner.log_reversed_cumhaz);
    Curves curves = curves_from_reversed_hazard(log(power) + inner.log_reversed_cumhaz, log_decay);
    curves.log_hazard = if_negative(inner.log_cumhaz - 700, curves.log_hazard, inner.log_hazard);
    return curves;
  };
  family.quantile = [=](const Tails& at, const Exprs& p) {
    const Expr power = p[2];
    return base.quantile(tails_from_log_cumhaz(at.log_reversed_cumhaz - log(power)).mirrored(), p);
  };
  family.start = base.start;
  return family;
}

}  // namespace ordlife::family
