// The beta function and the beta distribution's tails, for users' formulas.
#pragma once

#include "trace/integral.h"

namespace ordlife {

// Where one shape is large, Stirling's series takes out the parts that cancel.
inline Expr log_beta(Expr a, Expr b) {
  constexpr double kLarge = 1e4;
  const Expr small = min(a, b), large = max(a, b), total = a + b;
  const Expr stirling = small * (1 - log(total)) - (large - 0.5) * log1p(small / large) +
                        small / (12 * large * total);
  return if_negative(large - kLarge, log_gamma(a) + log_gamma(b) - log_gamma(total),
                     log_gamma(small) + stirling);
}

// The logit of the probability below q, given that of q. As an integral it has derivatives of any
// order in both shapes, and the rows of a sample share the work.
inline Expr beta_logit(Expr logit_q, Expr a, Expr b) {
  static const Integral of_logit(
      [](const Exprs& arguments) {
        const Expr y = arguments[0], first = exp(arguments[1]), second = exp(arguments[2]);
        return -first * softplus(-y) - second * softplus(y) - log_beta(first, second);
      },
      2, Integral::Finite);
  const Exprs log_shapes = {log(a), log(b)};
  return of_logit.log_tail(Tail::Lower, logit_q, log_shapes) -
         of_logit.log_tail(Tail::Upper, logit_q, log_shapes);
}

}  // namespace ordlife
