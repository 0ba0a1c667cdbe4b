// The tail of an integrand: where it begins, and its integral. Points are `direction` times y, so
// that the tail always lies to the left.
#pragma once

#include <optional>

#include "trace/integrand.h"

namespace ordlife {

// The integrals of g and of its derivatives, which are `sums` times exp(log_unit).
struct ScaledSums {
  double log_unit = 0;
  Numbers sums;

  double log_value() const { return log_unit + std::log(sums[0]); }
  // Makes it the integral exp(log_value), whose derivatives are 0 or, with it, NaN.
  void set_to(double log_value) {
    log_unit = log_value;
    std::fill(sums.begin(), sums.end(), std::isnan(log_value) ? kNaN : 0);
    sums[0] = 1;
  }
};

// A point below the peak of g, beyond which little of its integral lies. Its log value is -inf if g
// is 0 everywhere. Nothing if g never falls away.
std::optional<TracedIntegrand::Probe> find_tail(TracedIntegrand& integrand, double direction);

// The integrals up to `end`, from which g falls away. NaN unless they are accurate.
void integrate_tail(TracedIntegrand& integrand, double direction, const TracedIntegrand::Probe& end,
                    ScaledSums& out);

}  // namespace ordlife
