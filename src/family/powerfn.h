// The power function distribution: F(x) = (x / scale)^shape on (0, scale).
#pragma once

#include "family/family.h"

namespace ordlife::family {

// log(x / scale), without cancellation near the scale unless only its log is known anyway.
inline Expr log_fraction(Expr x, Expr scale) {
  const Expr difference = log(x) - log(scale);
  if (scale.op() == Op::Exp) return difference;
  return if_negative(difference + 0.5, difference, log1p((x - scale) / scale));
}

inline Family powerfn() {
  Family family{"powerfn", {{"shape"}, {"scale"}}};
  family.regression_parameter = 0;
  family.support_parameter = 1;
  family.ends = [](const Exprs& p) { return Ends{p[1].constant(0), p[1]}; };
  family.curves = [](Expr x, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    const Expr room = -log_fraction(x, scale);
    const Expr log_cdf = if_negative(room, x.constant(0), -shape * room);
    const Expr log_reversed_hazard = if_negative(room, x.constant(-kInf), log(shape) - log(x));
    const Expr log_density = log_reversed_hazard + log_cdf;
    const Tails tails = tails_from_logs(log_cdf, log1mexp(log_cdf));
    const Expr log_hazard = if_negative(room, x.constant(kInf), log_density - tails.log_survival);
    return Curves{tails, log_density, log_hazard, log_reversed_hazard};
  };
  family.quantile = [](const Tails& at, const Exprs& p) {
    const Expr shape = p[0], scale = p[1];
    return scale * exp(at.log_cdf / shape);
  };
  family.start = [](const Sketch& log_x) {
    return Parameters{-std::log(log_x.sd), log_x.max + log_x.sd / 10};
  };
  return family;
}

}  // namespace ordlife::family
