// The three scales of a parameter or a predicted quantity. Methods move on an unbounded
// coordinate; the link is that coordinate squeezed between any bounds; the value is what users see.
#pragma once

#include <cstdint>

#include "family/family.h"

namespace ordlife {

struct Transform {
  // A reliability's link is -log(-log(value)), and a distribution function's log(-log(1 - value)).
  enum Link : std::uint8_t { Identity, Log, Logit, Reliability, Cdf };
  // Of the values from `least` to `greatest`.
  static Transform of(Domain domain, double least, double greatest) {
    Transform map{domain == Domain::Positive ? Log : domain == Domain::Odds ? Logit : Identity};
    if (map.link == Logit) map.odds = domain;
    map.low = map.link_at_value(least);
    map.high = map.link_at_value(greatest);
    return map;
  }
  // With no bounds on the link.
  static Transform of(Domain domain) {
    Transform map = of(domain, domain.low, domain.high);
    map.low = -kInf;
    map.high = kInf;
    return map;
  }

  Link link = Identity;
  double low = -kInf;  // bounds on the link scale
  double high = kInf;
  Domain odds = Domain::Odds;  // the range of the values, if the link is Logit

  bool bounded() const { return low > -kInf || high < kInf; }

  // For doubles and for traced expressions, in which `floor` and `ceiling` stand for the bounds.
  template <class Number>
  Number squeeze(Number z, Number floor, Number ceiling) const {
    using std::exp;
    if (!bounded()) return z;
    if (low == -kInf) return ceiling - (link == Identity ? exp(-z) : softplus(-z));
    if (high < kInf) return floor + (ceiling - floor) * logistic(z);
    return floor + (link == Identity ? exp(z) : softplus(z));
  }

  template <class Number>
  Number log_squeeze_slope(Number z, Number floor, Number ceiling) const {
    using std::log;
    if (!bounded()) return z - z;
    if (low == -kInf) return link == Identity ? -z : -softplus(z);
    if (high < kInf) return log(ceiling - floor) - softplus(z) - softplus(-z);
    return link == Identity ? z : -softplus(-z);
  }

  double log_squeeze_slope(double z) const {
    return bounded() ? log_squeeze_slope(z, low, high) : 0;
  }
  double squeeze_slope(double z) const { return bounded() ? std::exp(log_squeeze_slope(z)) : 1; }

  // Rounding must not carry a link beyond its upper bound, which the data may have set.
  double to_link(double z) const { return bounded() ? std::min(squeeze(z, low, high), high) : z; }

  // Infinite at a bound, and NaN beyond it.
  double from_link(double eta) const {
    if (!bounded()) return eta;
    if (low == -kInf)
      return link == Identity ? -std::log(high - eta) : eta - high - log1mexp(eta - high);
    if (high < kInf) return std::log(eta - low) - std::log(high - eta);
    return link == Identity ? std::log(eta - low) : eta - low + log1mexp(low - eta);
  }

  double value_at_link(double eta) const {
    if (link == Logit) return odds.at_log_odds(eta);
    if (link == Cdf) return -std::expm1(-std::exp(eta));
    return link == Identity ? eta : std::exp(link == Log ? eta : -std::exp(-eta));
  }
  double log_value_at_log_odds(double eta) const {
    return odds.low == 0 && odds.high == 1 ? -softplus(-eta) : std::log(odds.at_log_odds(eta));
  }
  // Not for a reliability or a distribution function.
  double link_at_value(double value) const {
    return link == Log ? std::log(value) : link == Logit ? odds.log_odds(value) : value;
  }

  double value(double z) const { return value_at_link(to_link(z)); }

  // log(d value / dz).
  double log_slope(double z) const {
    const double eta = to_link(z);
    const double outer = link == Identity ? 0
                         : link == Log    ? eta
                         : link == Logit  ? odds.log_slope_at_log_odds(eta)
                         : link == Cdf    ? eta - std::exp(eta)
                                          : -eta - std::exp(-eta);
    return outer + log_squeeze_slope(z);
  }
};

}  // namespace ordlife
