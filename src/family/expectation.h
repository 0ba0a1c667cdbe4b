// Expectations over a lifetime, for known parameters.
//
// A trapezoid rule over the growth in cumulative hazard serves a whole batch at once, and needs no
// knowledge of the family's scale, support or tails. It is checked against twice its step, and
// failing that against half. A point that fails both, as where a mixture's quantile function nearly
// jumps, is integrated by parts instead (by-parts.h).
//
// A result is infinite where the integral diverges, or has not died away where doubles end, and NaN
// where it misses its tolerance.
#pragma once

#include <cstdint>

#include "family/distribution.h"
#include "family/growth.h"

namespace ordlife {

// E[x], log E[x^c] or log E[exp(c x)].
struct Moment {
  enum Kind : std::uint8_t { Mean, Power, Exponential };
  Kind kind = Mean;
  double c = 1;

  bool logarithmic() const { return kind != Mean; }
};

// The moment at each point of `parameters`.
void integrate_moment(Distribution& distribution, const Lifetime& lifetime, Moment moment,
                      const ParameterColumns& parameters, size_t count, double* out);

void integrate_residual_life(Distribution& distribution, Column x,
                             const ParameterColumns& parameters, size_t count, double* out);

}  // namespace ordlife
