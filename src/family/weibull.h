// The Weibull distribution: H(x) = (x / scale)^shape.
#pragma once

#include "family/family.h"

namespace ordlife::family {

inline Family weibull() {
  Family family{"weibull", {{"shape"}, {"scale"}}};
  family.regression_parameter = 1;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    const Expr log_cumhaz = shape * (log(x) - log(scale));
    return curves_from_hazard(log_cumhaz, log_cumhaz + log(shape) - log(x));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    return exp(log(scale) + at.log_cumhaz / shape);
  };
  family.start = [](const Sketch& log_x) {
    const double spread = kGumbelScale * log_x.sd;
    return Parameters{-std::log(spread), log_x.mean + kEulerGamma * spread};
  };
  return family;
}

}  // namespace ordlife::family
