// The lognormal distribution: log(x) is normal.
#pragma once

#include "family/family.h"
#include "family/standard-normal.h"

namespace ordlife::family {

inline Family lognormal() {
  Family family{"lognormal", {{"meanlog", Domain::Real}, {"sdlog"}}};
  family.regression_parameter = 0;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr meanlog = p[0], sdlog = p[1];
    return normal_curves((log(x) - meanlog) / sdlog, -log(sdlog) - log(x));
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    return exp(p[0] + p[1] * normal_score(at));
  };
  family.start = [](const Sketch& log_x) { return Parameters{log_x.mean, std::log(log_x.sd)}; };
  return family;
}

}  // namespace ordlife::family
