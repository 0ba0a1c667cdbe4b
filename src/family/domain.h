// The values that a parameter can take, and the link on which it is modelled.
#pragma once

#include <cstdint>

#include "math/special.h"

namespace ordlife {

struct Domain {
  enum Kind : std::uint8_t {
    Positive,  // Its link is its log.
    Real,      // Its link is itself.
    Bounded,   // So is this one's, which has at least one finite end.
    Odds,      // As Bounded, but its link is its log odds. A regression's intercept may be so.
  };

  // A range that is not given is (0, 1).
  Domain(Kind own)  // NOLINT(google-explicit-constructor)
      : kind(own), low(own == Real ? -kInf : 0), high(own <= Real ? kInf : 1) {}
  Domain(Kind own, double least, double greatest) : kind(own), low(least), high(greatest) {}
  static Domain between(double least, double greatest) {
    const bool has_own_kind = greatest == kInf && (least == 0 || least == -kInf);
    return {has_own_kind ? (least == 0 ? Positive : Real) : Bounded, least, greatest};
  }

  bool operator==(Kind other) const { return kind == other; }
  bool operator!=(Kind other) const { return kind != other; }

  // The log odds of a value are log((value - low) / (high - value)), without an infinite end.
  double log_odds(double value) const {
    return (low > -kInf ? std::log(value - low) : 0) - (high < kInf ? std::log(high - value) : 0);
  }
  // For doubles and for traced expressions.
  template <class Number>
  Number at_log_odds(Number log_odds) const {
    using std::exp;
    if (high == kInf) return low + exp(log_odds);
    if (low == -kInf) return high - exp(-log_odds);
    return low + (high - low) * logistic(log_odds);
  }
  // log(d value / d log odds)
  template <class Number>
  Number log_slope_at_log_odds(Number log_odds) const {
    if (high == kInf) return log_odds;
    if (low == -kInf) return -log_odds;
    return std::log(high - low) - softplus(log_odds) - softplus(-log_odds);
  }

  // A moderate link, from a `share` between 0 and 1.
  double moderate_link(double share) const {
    if (kind != Bounded) return share;
    return high == kInf ? low + share : low == -kInf ? high - share : low + (high - low) * share;
  }

  Kind kind;
  double low;
  double high;
};

}  // namespace ordlife
