// The law of a unit of a double ranked set sample. Each of m sets of m gives one unit, the i-th set
// its i-th smallest, and the r-th smallest of those is measured.
//
// With u = F(x), its density over the parent's and its survival function are polynomials in u whose
// Bernstein coefficients are positive. Each is kept as u^a (1 - u)^b Q(u), where Q is positive at
// both ends. So nothing cancels, in either tail.
#pragma once

#include <vector>

#include "family/curves.h"

namespace ordlife {

inline constexpr int kLargestDoubleSet = 15;

struct RankPolynomial {
  double cdf_power;       // a
  double survival_power;  // b
  double number;          // by which log_rank_polynomial() knows Q
  Numbers coefficients;   // Q(u) is the sum of the j-th times u^j (1 - u)^(degree - j)

  // The log of the whole polynomial.
  Expr log_value(const Tails& at) const;
};

struct DoubleRankLaw {
  RankPolynomial density, survival;
  Numbers overall_rank;  // the chance that the unit is the first, second, ... of all m^2
};

const DoubleRankLaw& double_rank_law(double r, double m);

// log Q.
Expr log_rank_polynomial(const Tails& at, Expr number);

}  // namespace ordlife
