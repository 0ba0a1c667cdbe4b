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

// A Taylor series in one variable, cut after N terms.
template <int N>
struct Series {
  std::array<double, N> term{};

  static Series variable(double at) {
    Series series{{at}};
    if constexpr (N > 1) series.term[1] = 1;
    return series;
  }
  friend Series operator+(Series a, const Series& b) {
    for (int i = 0; i < N; ++i) a.term[i] += b.term[i];
    return a;
  }
  friend Series operator+(Series a, double b) {
    a.term[0] += b;
    return a;
  }
  friend Series operator*(Series a, double b) {
    for (double& term : a.term) term *= b;
    return a;
  }
  friend Series operator*(const Series& a, const Series& b) {
    Series product;
    for (int i = 0; i < N; ++i) {
      for (int j = 0; j <= i; ++j) product.term[i] += a.term[j] * b.term[i - j];
    }
    return product;
  }
  friend Series operator/(Series a, const Series& b) {
    for (int i = 0; i < N; ++i) {
      for (int j = 0; j < i; ++j) a.term[i] -= a.term[j] * b.term[i - j];
      a.term[i] /= b.term[0];
    }
    return a;
  }
  double size() const {
    double total = 0;
    for (double value : term) total += std::abs(value);
    return total;
  }
  // f of this series, given f's own Taylor coefficients at the first term.
  Series compose(const std::array<double, 4>& f) const {
    const Series change = *this + -term[0];
    Series result{{f[N - 1]}};
    for (int i = N - 2; i >= 0; --i) result = result * change + f[i];
    return result;
  }
  Series log() const {
    return (*this * (1 / term[0])).compose({std::log(term[0]), 1, -0.5, 1.0 / 3});
  }
  Series log1p() const {
    Series result = (*this + 1).log();
    result.term[0] = std::log1p(term[0]);
    return result;
  }
  Series log1mexp() const {
    const double odds = 1 / std::expm1(-term[0]);
    const double curve = odds * (1 + odds);
    return compose({ordlife::log1mexp(term[0]), -odds, -curve / 2, -curve * (1 + 2 * odds) / 6});
  }
  Series log_gamma() const {
    std::array<double, 4> f = {1, 1, 0.5, 1.0 / 6};
    for (int i = 0; i < N; ++i) f[i] *= log_gamma_derivative(term[0], i);
    return compose(f);
  }
};

// About twice what kLargestGammaShape needs. A sum that has not settled by then is NaN.
constexpr int kMostTerms = 200000;

// sum of x^n / ((a + 1) ... (a + n))
template <int N>
Series<N> lower_series(const Series<N>& a, double x) {
  Series<N> term{{1}};
  Series<N> sum = term;
  for (int n = 1; term.size() > 1e-17 * sum.term[0]; ++n) {
    if (n == kMostTerms) return sum * kNaN;
    term = term * x / (a + n);
    sum = sum + term;
  }
  return sum;
}

// Legendre's continued fraction for x^a exp(-x) / Gamma(a, x), by Lentz's method.
template <int N>
Series<N> upper_fraction(const Series<N>& a, double x) {
  const Series<N> one{{1}};
  Series<N> denominator = a * -1 + (x + 1);
  Series<N> value = denominator;
  Series<N> forward = denominator;
  Series<N> backward;
  for (int n = 1;; ++n) {
    const Series<N> numerator = (a + -n) * n;
    denominator = denominator + 2;
    backward = one / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    const Series<N> factor = forward * backward;
    value = value * factor;
    const double change = (factor + -1).size();
    if (!(change > 1e-15)) return value;
    // Rounding may keep the derivatives' factors from coming any closer.
    if (n == kMostTerms) return change < 1e-12 ? value : value * kNaN;
  }
}

// log P for a shape so small that P is nearly 1. Every term is of the order of the shape, so that
// Q does not cancel: P = x^a (1 + a sum of (-x)^n / (n! (a + n))) / Gamma(1 + a).
template <int N>
Series<N> log_lower_near_zero(const Series<N>& a, double log_x) {
  Series<N> sum, log_factorial;
  double power = 1;
  for (int n = 1; n <= 20; ++n) {
    power *= -std::exp(log_x) / n;
    sum = sum + Series<N>{{power}} / (a + n);
  }
  static const std::array<double, 7> taylor = [] {
    std::array<double, 7> terms{};
    for (int k = 1; k <= 7; ++k) terms[7 - k] = log_gamma_derivative(1, k) / std::tgamma(k + 1);
    return terms;
  }();
  for (double coefficient : taylor) log_factorial = (log_factorial + coefficient) * a;
  return a * log_x + log_factorial * -1 + (a * sum).log1p();
}

template <int N>
Series<N> incomplete_gamma(double shape, double log_x, Tail tail) {
  const Series<N> a = Series<N>::variable(shape);
  const double x = std::exp(log_x);
  const Series<N> front = a * log_x + -x;
  const Tail direct = x < shape + 1 ? Tail::Lower : Tail::Upper;
  Series<N> value;
  if (direct == Tail::Upper) {
    value = front + (a.log_gamma() + upper_fraction(a, x).log()) * -1;
  } else if (shape < 1e-3) {
    value = log_lower_near_zero(a, log_x);
  } else {
    value = front + (a + 1).log_gamma() * -1 + lower_series(a, x).log();
  }
  value.term[0] = std::min(value.term[0], 0.0);
  return tail == direct ? value : value.log1mexp();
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

double log_incomplete_gamma(double a, double log_x, Tail tail, int order) {
  if (!(a > 0 && a <= kLargestGammaShape) || std::isnan(log_x)) return kNaN;
  if (log_x == -kInf || log_x > 709) {
    return order == 0 && (log_x < 0) == (tail == Tail::Lower) ? -kInf : 0;
  }
  if (order == 0) return incomplete_gamma<1>(a, log_x, tail).term[0];
  if (order == 1) return incomplete_gamma<2>(a, log_x, tail).term[1];
  if (order == 2) return incomplete_gamma<3>(a, log_x, tail).term[2] * 2;
  return order == 3 ? incomplete_gamma<4>(a, log_x, tail).term[3] * 6 : kNaN;
}

// Newton's method on the nearer tail, whose log is concave in log x. It starts from the bound
// P <= x^a / Gamma(a + 1), or from Chernoff's on Q, and so closes in from one side.
double log_gamma_quantile(double a, double log_lower, double log_upper) {
  if (!(a > 0 && a <= kLargestGammaShape)) return kNaN;
  constexpr int kMostSteps = 100;
  const bool is_lower = log_lower < log_upper;
  double log_x = (log_lower + log_gamma(a + 1)) / a;
  if (!is_lower && log_x > -2)
    log_x = std::log(a - log_upper + std::sqrt(2 * a) * std::sqrt(-log_upper));
  for (int i = 0; log_x > -kInf && log_x < 700; ++i) {
    if (i == kMostSteps) return kNaN;
    const double x = std::exp(log_x);
    const double found = log_incomplete_gamma(a, log_x, is_lower ? Tail::Lower : Tail::Upper);
    // Far out, the density over the tail cancels, and its limit takes over.
    const double slope = x > 1e5 * (a + 1)      ? x + 1 - a
                         : x < 1e-5 && is_lower ? a
                                                : std::exp(a * log_x - x - log_gamma(a) - found);
    const double miss = is_lower ? log_lower - found : found - log_upper;
    log_x += miss / slope;
    if (!(std::abs(miss) > 1e-12 * (1 + a - found))) break;
  }
  return log_x;
}

double log_rank_survival(double logit_p, double r, double m) {
  if (std::isnan(logit_p) || !(r >= 1 && r <= m)) return kNaN;
  if (std::isinf(logit_p)) return logit_p < 0 ? 0 : -kInf;
  if (r <= (m + 1) * logistic(logit_p)) return log_binomial_tail(logit_p, r - 1, m);
  return log1mexp(log_binomial_tail(-logit_p, m - r, m));
}

}  // namespace ordlife
