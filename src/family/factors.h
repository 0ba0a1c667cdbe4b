// Families with one more parameter, the log of a factor. A regression's formula acts on it when it
// acts on no link of the family's own.
#pragma once

#include <optional>

#include "family/distribution.h"

namespace ordlife {

// Lifetimes are multiplied by the factor, which must leave the support as it is.
Family with_time_factor(const Family& family);

// The hazard is multiplied by it.
Family with_hazard_factor(const Family& family);

// No more parameters, but a Bounded one is given by its log odds.
Family with_log_odds(const Family& family, int parameter);

// How one of a family's own parameters can multiply the hazard: adding t to log H takes a step of
// t * multiple * (parameter `other`)^power in its link. For a Weibull's scale that is -t / shape.
struct HazardScaling {
  // Found from the distribution's own values. `distribution` is on the link scale.
  static std::optional<HazardScaling> of(Distribution& distribution);

  bool moves(int j) const { return j == parameter; }
  bool reads(int j) const { return j == other && power != 0; }
  Parameters apply(Parameters link, double log_factor) const {
    link[parameter] += log_factor * multiple * std::exp(power * link[other]);
    return link;
  }

  int parameter;
  double multiple;
  int other;
  double power;
};

}  // namespace ordlife
