// The three scales of a parameter or a predicted quantity. Methods move on an unbounded
// coordinate; the link is that coordinate squeezed between any bounds; the value is what users see.
#pragma once

#include <cstdint>

#include "trace/expr.h"

namespace ordlife {

struct Transform {
  // A reliability's link is -log(-log(value)).
  enum Link : std::uint8_t { Identity, Log, Reliability };
  Link link = Identity;
  double low = -kInf;  // bounds on the link scale
  double high = kInf;

  bool bounded() const { return low > -kInf || high < kInf; }

  // For doubles and for traced expressions, in which `floor` stands for `low`.
  template <class Number>
  Number squeeze(Number z, Number floor) const {
    using std::exp;
    if (low == -kInf) return high == kInf ? z : high - softplus(-z);
    if (high < kInf) return floor + (high - floor) * logistic(z);
    return floor + (link == Log ? softplus(z) : exp(z));
  }

  template <class Number>
  Number log_squeeze_slope(Number z, Number floor) const {
    using std::log;
    if (low == -kInf) return high == kInf ? z - z : -softplus(z);
    if (high < kInf) return log(high - floor) - softplus(z) - softplus(-z);
    return link == Log ? -softplus(-z) : z;
  }

  double squeeze_slope(double z) const {
    return bounded() ? std::exp(log_squeeze_slope(z, low)) : 1;
  }

  double to_link(double z) const { return squeeze(z, low); }

  // Infinite at a bound, and NaN beyond it.
  double from_link(double eta) const {
    if (low == -kInf) return high == kInf ? eta : eta - high - log1mexp(eta - high);
    if (high < kInf) return std::log(eta - low) - std::log(high - eta);
    return link == Log ? eta - low + log1mexp(low - eta) : std::log(eta - low);
  }

  double value_at_link(double eta) const {
    return link == Identity ? eta : std::exp(link == Log ? eta : -std::exp(-eta));
  }
  double value(double z) const { return value_at_link(to_link(z)); }

  // log(d value / dz).
  double log_slope(double z) const {
    const double eta = to_link(z);
    const double outer = link == Identity ? 0 : link == Log ? eta : -eta - std::exp(-eta);
    return outer + (bounded() ? log_squeeze_slope(z, low) : 0);
  }
};

}  // namespace ordlife
