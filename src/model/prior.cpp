#include "model/prior.h"

namespace ordlife {
namespace {

double log_normal_mass(double low, double high) {
  return std::log(low > 0 ? normal_cdf(-low) - normal_cdf(-high)
                          : normal_cdf(high) - normal_cdf(low));
}

double log_gamma_mass(double shape, double low, double high) {
  const auto log_tail = [&](double x, Tail tail) {
    return log_incomplete_gamma(shape, std::log(x), tail);
  };
  if (high == kInf) return low == 0 ? 0 : log_tail(low, Tail::Upper);
  if (low == 0) return log_tail(high, Tail::Lower);
  const bool is_late = low > shape;
  const double larger = is_late ? log_tail(low, Tail::Upper) : log_tail(high, Tail::Lower);
  const double smaller = is_late ? log_tail(high, Tail::Upper) : log_tail(low, Tail::Lower);
  return larger + log1mexp(smaller - larger);
}

// Of x^(a - 1) exp(-b x), where a or b is 0.
double log_constant_of_power(double a, double b, double low, double high) {
  constexpr double kTinyShape = 1e-12;
  if (b > 0)
    return low > 0 ? -log_gamma(kTinyShape) - log_gamma_mass(kTinyShape, b * low, b * high) : kNaN;
  const double mass = a > 0 ? (std::pow(high, a) - std::pow(low, a)) / a : std::log(high / low);
  return mass < kInf ? -std::log(mass) : kNaN;
}

double log_constant_of_gamma(double a, double b, double low, double high) {
  if (a == 0 || b == 0) return log_constant_of_power(a, b, low, high);
  return a * std::log(b) - log_gamma(a) - log_gamma_mass(a, b * low, b * high);
}

// With whole or fractional shapes, this is the tail of a rank's law.
double log_beta_mass(double a, double b, double low, double high) {
  const auto above = [&](double p) {
    return p <= 0 ? 1 : p >= 1 ? 0 : std::exp(log_rank_survival(logit(p), a, a + b - 1));
  };
  return std::log(above(low) - above(high));
}

}  // namespace

std::pair<double, double> Prior::support(Domain domain) const {
  double low = domain.low, high = domain.high;
  if (kind != Flat && kind != Normal) low = std::max(low, kind == Uniform ? a : 0);
  if (kind == Beta || kind == Uniform) high = std::min(high, kind == Uniform ? b : 1);
  return {low, high};
}

double Prior::log_constant(Domain domain) const {
  const auto [low, high] = support(domain);
  switch (kind) {
    case Gamma:
      return log_constant_of_gamma(a, b, low, high);
    case InverseGamma:  // The reciprocal has a gamma prior.
      return log_constant_of_gamma(a, b, 1 / high, low > 0 ? 1 / low : kInf);
    case Normal:
      return -std::log(b) - kLogRootTwoPi - log_normal_mass((low - a) / b, (high - a) / b);
    case Lognormal:
      return -std::log(b) - kLogRootTwoPi -
             log_normal_mass((std::log(low) - a) / b, (std::log(high) - a) / b);
    case Beta:
      return log_gamma(a + b) - log_gamma(a) - log_gamma(b) - log_beta_mass(a, b, low, high);
    default:
      return high - low < kInf ? -std::log(high - low) : kNaN;
  }
}

Expr log_kernel(Prior::Kind kind, Expr a, Expr b, const TracedValue& at) {
  switch (kind) {
    case Prior::Gamma:  // With a rate of zero the value may overflow harmlessly.
      return (a - 1) * at.log_value - if_negative(-b, b * at.value, b.constant(0));
    case Prior::InverseGamma:
      return -(a + 1) * at.log_value - if_negative(-b, b * exp(-at.log_value), b.constant(0));
    case Prior::Normal:
      return -0.5 * square((at.value - a) / b);
    case Prior::Lognormal:
      return -0.5 * square((at.log_value - a) / b) - at.log_value;
    case Prior::Beta:
      return (a - 1) * at.log_value + (b - 1) * at.log_complement;
    default:
      return a.constant(0);
  }
}

}  // namespace ordlife
