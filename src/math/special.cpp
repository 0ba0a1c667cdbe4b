#include "math/special.h"

#include <Eigen/Core>
#include <array>
#include <unsupported/Eigen/SpecialFunctions>

namespace ordlife {
namespace {

// std::lgamma writes the global signgam, so threads cannot share it.
double reentrant_log_gamma(double a) {
  if (a < 1e-17) return -std::log(a);
  if (a < 20) return std::log(std::tgamma(a));
  if (a == kInf) return a;
  const double s = 1 / square(a);
  const double stirling =
      1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)));
  return (a - 0.5) * std::log(a) - a + kLogRootTwoPi + stirling / a;
}

// About twice what kLargestGammaShape needs. A sum that has not settled by then is NaN.
constexpr int kMostTerms = 200000;

// sum of x^n / ((a + 1) ... (a + n))
double lower_series(double a, double x) {
  double term = 1, sum = 1;
  for (int n = 1; term > 1e-17 * sum; ++n) {
    if (n == kMostTerms) return kNaN;
    term = term * x / (a + n);
    sum += term;
  }
  return sum;
}

// Legendre's continued fraction for x^a exp(-x) / Gamma(a, x), by Lentz's method.
double upper_fraction(double a, double x) {
  double denominator = x + 1 - a;
  double value = denominator, forward = denominator, backward = 0;
  for (int n = 1; n <= kMostTerms; ++n) {
    const double numerator = (a - n) * n;
    denominator += 2;
    backward = 1 / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    value *= forward * backward;
    if (!(std::abs(forward * backward - 1) > 1e-15)) return value;
  }
  return kNaN;
}

// log P for a shape so small that P is nearly 1. Every term is of the order of the shape, so that
// Q does not cancel: P = x^a (1 + a sum of (-x)^n / (n! (a + n))) / Gamma(1 + a).
double log_lower_near_zero(double a, double log_x) {
  double sum = 0, power = 1, log_factorial = 0;
  for (int n = 1; n <= 20; ++n) {
    power *= -std::exp(log_x) / n;
    sum += power / (a + n);
  }
  static const std::array<double, 7> taylor = [] {
    std::array<double, 7> terms{};
    for (int k = 1; k <= 7; ++k) terms[7 - k] = log_gamma_derivative(1, k) / std::tgamma(k + 1);
    return terms;
  }();
  for (double coefficient : taylor) log_factorial = (log_factorial + coefficient) * a;
  return a * log_x - log_factorial + std::log1p(a * sum);
}

// log P if x < a + 1, or else log Q.
double log_nearer_tail(double a, double x, double log_x) {
  const double front = a * log_x - x;
  if (x >= a + 1) return front - (log_gamma(a) + std::log(upper_fraction(a, x)));
  if (a < 1e-3) return log_lower_near_zero(a, log_x);
  return front - log_gamma(a + 1) + std::log(lower_series(a, x));
}

// log P(Binomial(m, p) <= top), for a top at or below the mode, where the terms fall.
double log_binomial_tail(double logit_p, double top, double m) {
  const double inverse_odds = std::exp(-logit_p);
  double term = 1;
  double rest = 0;
  for (auto j = static_cast<std::int64_t>(top); j > 0 && term > 1e-17; --j) {
    term *= static_cast<double>(j) / (m - static_cast<double>(j) + 1) * inverse_odds;
    rest += term;
  }
  if (top == 0) return -m * softplus(logit_p);
  return log_gamma(m + 1) - log_gamma(top + 1) - log_gamma(m - top + 1) - top * softplus(-logit_p) -
         (m - top) * softplus(logit_p) + std::log1p(rest);
}

}  // namespace

double normal_quantile(double p) {
  if (p > 0.5) return -normal_quantile(1 - p);
  // Newton's method on log Phi, which is concave, rises to the root from this bound.
  double z = -std::sqrt(-2 * std::log(2 * p));
  for (int i = 0; i < 8; ++i) {
    const double cdf = normal_cdf(z);
    z -= std::log(cdf / p) * cdf * std::exp(z * z / 2 + kLogRootTwoPi);
  }
  return z;
}

double log_gamma_derivative(double a, int order) {
  if (!(a > 0)) return a == 0 && order == 0 ? kInf : kNaN;
  if (order == 0) return reentrant_log_gamma(a);
  if (order == 1) return Eigen::numext::digamma(a);
  // Eigen's polygamma() takes this factorial from std::lgamma.
  return (order % 2 == 0 ? 1 : -1) * std::tgamma(order) * Eigen::numext::zeta(order + 0.0, a);
}

double log_incomplete_gamma(double a, double log_x, Tail tail) {
  if (!(a > 0 && a <= kLargestGammaShape) || std::isnan(log_x)) return kNaN;
  if (log_x == -kInf || log_x > 709) return (log_x < 0) == (tail == Tail::Lower) ? -kInf : 0;
  const double x = std::exp(log_x), nearer = std::min(log_nearer_tail(a, x, log_x), 0.0);
  return (x < a + 1) == (tail == Tail::Lower) ? nearer : log1mexp(nearer);
}

// By Lentz's method, on the side where the fraction converges quickly (DLMF 8.17.22).
double incomplete_beta(double x, double a, double b) {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  const double front = std::exp(a * std::log(x) + b * std::log1p(-x) + log_gamma(a + b) -
                                log_gamma(a) - log_gamma(b));
  const bool is_upper = x > (a + 1) / (a + b + 2);
  if (is_upper) {
    std::swap(a, b);
    x = 1 - x;
  }
  double value = 1, forward = 1, backward = 0;
  for (int n = 1; n <= kMostTerms; ++n) {
    const int m = n / 2;
    const double top = n % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const double numerator = top * x / ((a + (n - 1)) * (a + n));
    backward = 1 / (1 + numerator * backward);
    forward = 1 + numerator / forward;
    value *= forward * backward;
    if (n % 2 == 0 || std::abs(forward * backward - 1) > 1e-15) continue;
    return is_upper ? 1 - front / (a * value) : front / (a * value);
  }
  return kNaN;
}

double log_rank_survival(double logit_p, double r, double m) {
  if (std::isnan(logit_p) || !(r >= 1 && r <= m)) return kNaN;
  if (std::isinf(logit_p)) return logit_p < 0 ? 0 : -kInf;
  if (r <= (m + 1) * logistic(logit_p)) return log_binomial_tail(logit_p, r - 1, m);
  return log1mexp(log_binomial_tail(-logit_p, m - r, m));
}

}  // namespace ordlife
