#pragma once

#include <cstdint>
#include <utility>

#include "family/family.h"

namespace ordlife {

struct Prior {
  enum Kind : std::uint8_t { Flat, Gamma, Normal, Lognormal, Beta, Uniform, InverseGamma };
  Kind kind = Flat;
  double a = 0;  // the parameters, in base R's order; Gamma(0, 0) is the reciprocal prior
  double b = 0;

  // Where the prior and the domain overlap.
  std::pair<double, double> support(Domain domain) const;
  // What makes log_kernel() a density on that support; NaN for an improper prior.
  double log_constant(Domain domain) const;
  // Whether it gives every link the same weight.
  bool is_flat_in_link(Domain domain) const {
    return domain == Domain::Positive ? kind == Gamma && a == 0 && b == 0
                                      : domain == Domain::Real && kind == Flat;
  }
};

inline constexpr Named<Prior::Kind> kPriorKinds[] = {
    {"flat", Prior::Flat},       {"reciprocal", Prior::Gamma},          {"gamma", Prior::Gamma},
    {"normal", Prior::Normal},   {"lognormal", Prior::Lognormal},       {"beta", Prior::Beta},
    {"uniform", Prior::Uniform}, {"inverse_gamma", Prior::InverseGamma}};

// A parameter's value, with logs that stay exact at the ends of its range.
struct TracedValue {
  Expr value, log_value, log_complement;
};

Expr log_kernel(Prior::Kind kind, Expr a, Expr b, const TracedValue& at);

}  // namespace ordlife
