// The normal distribution.
#pragma once

#include "family/family.h"
#include "family/standard-normal.h"

namespace ordlife::family {

inline Family normal() {
  Family family{"normal", {{"mean", Domain::Real}, {"sd"}}, -kInf};
  family.regression_parameter = 0;
  family.curves = [](Expr x, const Exprs& p) {
    const Expr mean = p[0], sd = p[1];
    return normal_curves((x - mean) / sd, -log(sd));
  };
  family.quantile = [](const Tails& at, const Exprs& p) { return p[0] + p[1] * normal_score(at); };
  family.start = [](const Sketch& x) { return Parameters{x.mean, std::log(x.sd)}; };
  return family;
}

}  // namespace ordlife::family
