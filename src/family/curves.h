// The functions that describe a distribution at a point, all on the log scale, and the usual ways
// to get the whole set from the two that a family finds natural.
#pragma once

#include "trace/expr.h"

namespace ordlife {

struct Tails {
  Expr log_cdf;
  Expr log_survival;
  Expr log_cumhaz;           // log(-log S)
  Expr log_reversed_cumhaz;  // log(-log F)

  // The tails of -X.
  Tails mirrored() const { return {log_survival, log_cdf, log_reversed_cumhaz, log_cumhaz}; }
};

struct Curves : Tails {
  Expr log_density;
  Expr log_hazard;           // f / S
  Expr log_reversed_hazard;  // f / F
};

// log(-log(p)), which is log(1 - p) once 1 - p is tiny.
inline Expr log_minus_log(Expr log_p, Expr log_complement) {
  return if_negative(log_complement - kLogEpsilon, log_complement, log(-log_p));
}

inline Tails tails_from_logs(Expr log_cdf, Expr log_survival) {
  return {log_cdf, log_survival, log_minus_log(log_survival, log_cdf),
          log_minus_log(log_cdf, log_survival)};
}

inline Tails tails_from_logit(Expr logit) {
  return tails_from_logs(-softplus(-logit), -softplus(logit));
}

inline Tails tails_from_log_cumhaz(Expr log_cumhaz) {
  const Expr log_survival = -exp(log_cumhaz);
  const Expr log_cdf = if_negative(log_cumhaz - kLogEpsilon, log_cumhaz, log1mexp(log_survival));
  return {log_cdf, log_survival, log_cumhaz, log_minus_log(log_cdf, log_survival)};
}

// S = exp(-H).
inline Curves curves_from_hazard(Expr log_cumhaz, Expr log_hazard) {
  const Tails tails = tails_from_log_cumhaz(log_cumhaz);
  const Expr log_density = log_hazard + tails.log_survival;
  return {tails, log_density, log_hazard, log_density - tails.log_cdf};
}

// The same from H itself, which must not underflow.
inline Curves curves_from_plain_hazard(Expr cumhaz, Expr log_hazard) {
  const Expr log_cdf = log1mexp(-cumhaz), log_density = log_hazard - cumhaz;
  return {tails_from_logs(log_cdf, -cumhaz), log_density, log_hazard, log_density - log_cdf};
}

// F = exp(-G), given log G and log(-G' / G).
inline Curves curves_from_reversed_hazard(Expr log_g, Expr log_decay) {
  const Tails tails = tails_from_log_cumhaz(log_g).mirrored();
  return {tails, log_g + log_decay + tails.log_cdf,
          (log_g - tails.log_survival) + log_decay + tails.log_cdf, log_g + log_decay};
}

inline Curves curves_from_density(Expr log_density, const Tails& tails) {
  return {tails, log_density, log_density - tails.log_survival, log_density - tails.log_cdf};
}

// log(exp(u) - 1), given log u.
inline Expr log_expm1_exp(Expr log_u) { return exp(log_u) + tails_from_log_cumhaz(log_u).log_cdf; }

// exp(log_factor) (exp(u) - 1), or NaN where an underflow could cost it digits.
inline Expr quick_scaled_expm1(Expr log_factor, Expr u) {
  const Expr unknown = u.constant(kNaN);
  // Negated twice, so that the log survival function takes its sign from the factor at no cost.
  return -if_negative(log_factor + 500, unknown, -exp(log_factor)) *
         if_negative(u - 1e-80, unknown, expm1(u));
}

// log(log(1 + u)), given log u.
inline Expr log_log1p_exp(Expr log_u) {
  return if_negative(log_u - kLogEpsilon, log_u, log(softplus(log_u)));
}

}  // namespace ordlife
