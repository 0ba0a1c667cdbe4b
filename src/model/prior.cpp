#include "model/prior.h"

namespace ordlife {
namespace {

double log_normal_mass(double low, double high) {
  return std::log(low > 0 ? normal_cdf(-low) - normal_cdf(-high)
                          : normal_cdf(high) - normal_cdf(low));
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
      if (a == 0 || b == 0) return a > 0 && high < kInf ? std::log(a) : kNaN;
      return a * std::log(b) - log_gamma(a) -
             (high < kInf ? log_incomplete_gamma(a, std::log(b), Tail::Lower) : 0);
    case Normal:
      return -std::log(b) - kLogRootTwoPi - log_normal_mass((low - a) / b, (high - a) / b);
    case Lognormal:
      return -std::log(b) - kLogRootTwoPi - log_normal_mass(-kInf, (std::log(high) - a) / b);
    case Beta:
      return log_gamma(a + b) - log_gamma(a) - log_gamma(b);
    default:
      return high - low < kInf ? -std::log(high - low) : kNaN;
  }
}

Expr log_kernel(Prior::Kind kind, Expr a, Expr b, const TracedValue& at) {
  switch (kind) {
    case Prior::Gamma:  // With a rate of zero the value may overflow harmlessly.
      return (a - 1) * at.log_value - if_negative(-b, b * at.value, b.constant(0));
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
