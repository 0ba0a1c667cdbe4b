// Sums of curves on the log scale, for the combinators.
#pragma once

#include "family/curves.h"

namespace ordlife {

// log(exp(a) + exp(b)). A term that has vanished, even to -inf, leaves no trace in the derivatives.
inline Expr log_sum(Expr a, Expr b) {
  constexpr double kVanished = 700;
  const Expr larger = max(a, b), smaller = min(a, b);
  const Expr alone = if_negative(smaller - kInf, larger, smaller);  // A NaN stays.
  return if_negative(larger - smaller - kVanished, larger + log1p(exp(smaller - larger)), alone);
}

// Far in a tail, a density is an infinite hazard times a survival of zero.
inline Expr log_density_or_none(const Curves& at) {
  return if_negative(-kInf - at.log_density, at.log_density, at.log_density.constant(-kInf));
}

// From two sums, of which the smaller is the exact one.
inline Tails tails_from_sums(Expr log_cdf, Expr log_survival) {
  const Expr side = log_cdf - log_survival;
  const Expr larger = log1mexp(if_negative(side, log_cdf, log_survival));
  return tails_from_logs(if_negative(side, log_cdf, larger),
                         if_negative(side, larger, log_survival));
}

}  // namespace ordlife
