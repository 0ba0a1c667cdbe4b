// The standard normal distribution, through Mills's ratio, so that both tails are exact.
#pragma once

#include "family/curves.h"

namespace ordlife {

inline Expr log_normal_density(Expr z) { return -0.5 * square(z) - kLogRootTwoPi; }

// The curves of a variable whose normal score is z, given log(dz / dx).
inline Curves normal_curves(Expr z, Expr log_slope) {
  const Expr log_density = log_normal_density(z);
  const Expr log_mills = log(mills_ratio(abs(z)));
  const Expr tail = log_density + log_mills;
  const Expr body = log1mexp(tail);
  return {tails_from_logs(if_negative(z, tail, body), if_negative(z, body, tail)),
          log_density + log_slope, if_negative(z, log_density - body, -log_mills) + log_slope,
          if_negative(z, -log_mills, log_density - body) + log_slope};
}

inline Tails normal_tails(Expr z) { return normal_curves(z, z.constant(0)); }

// The z with these tails: Hastings's approximation (Abramowitz and Stegun, 26.2.22), then Newton.
inline Expr normal_score(const Tails& tails) {
  const Expr side = tails.log_cdf - tails.log_survival;
  const Expr log_tail = max(min(tails.log_cdf, tails.log_survival), side.constant(-1e300));
  const Expr t = sqrt(-2 * log_tail);
  Expr z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t));
  for (int i = 0; i < 3; ++i) {
    const Expr mills = mills_ratio(z);
    z = z + (log_normal_density(z) + log(mills) - log_tail) * mills;
  }
  z = z.graph().apply(Op::NormalDeviate, log_tail, z);
  return if_negative(side, -z, z);
}

}  // namespace ordlife
