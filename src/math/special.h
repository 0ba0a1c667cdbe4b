// Scalar special functions. R's own may call back into R, so threads cannot use them. Traced
// formulas use the vector forms in trace/kernels-special.h.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "math/constants.h"

namespace ordlife {

enum class Tail : std::uint8_t { Lower, Upper };

inline double square(double x) { return x * x; }

// log(1 - exp(x)), for x <= 0.
inline double log1mexp(double x) {
  return x > -kLog2 ? std::log(-std::expm1(x)) : std::log1p(-std::exp(x));
}

inline double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }
inline double logistic(double x) { return 1 / (1 + std::exp(-x)); }
inline double logit(double p) { return std::log(p) - std::log1p(-p); }

inline double log_add(double a, double b) {
  const double larger = std::max(a, b);
  return std::isinf(larger) ? larger : larger + std::log1p(std::exp(-std::abs(a - b)));
}

inline double normal_cdf(double z) { return 0.5 * std::erfc(-z / std::sqrt(2.0)); }
double normal_quantile(double p);

// The order-th derivative of log Gamma(a), for a > 0.
double log_gamma_derivative(double a, int order);
inline double log_gamma(double a) { return log_gamma_derivative(a, 0); }

// log of m! / ((r - 1)! (m - r)!), the constant in the density of the r-th of m.
inline double log_rank_constant(double r, double m) {
  return log_gamma(m + 1) - log_gamma(r) - log_gamma(m - r + 1);
}

// Beyond this shape the series are too long, and log_incomplete_gamma() gives NaN.
inline constexpr double kLargestGammaShape = 1e8;

// log P(a, x) or log Q(a, x).
double log_incomplete_gamma(double a, double log_x, Tail tail);

// The regularised incomplete beta function. NaN if its continued fraction does not settle.
double incomplete_beta(double x, double a, double b);

// log P(the r-th smallest of m uniforms exceeds p), given logit(p).
double log_rank_survival(double logit_p, double r, double m);

}  // namespace ordlife
