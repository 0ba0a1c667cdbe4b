// How a family's parameters change with the unit of the lifetimes, where it has a scale.
#pragma once

#include <optional>

#include "family/distribution.h"

namespace ordlife {

// When lifetimes are multiplied by exp(t), link j moves at the rate
//
//   power[j] + sum over m of power_in[j][m] * (parameter m).
//
// So a scale has the power 1, a rate -1, and the `l` of l x^b has -b. A real parameter whose rate
// is a multiple of itself, as a location's is, is multiplied instead.
class Scaling {
 public:
  // Found from the distribution's own values, and checked. `distribution` is on the link scale.
  static std::optional<Scaling> of(Distribution& distribution);

  bool moves(int parameter) const;
  // Whether the rate of some link, perhaps its own, depends on this parameter.
  bool reads(int parameter) const;
  bool multiplies(int parameter) const { return power_in_[parameter][parameter] != 0; }
  // The links of the same distribution, for lifetimes multiplied by exp(log_factor).
  Parameters apply(const Parameters& link, double log_factor) const;

 private:
  explicit Scaling(const Family& family) : family_(&family) {}
  static std::optional<Scaling> of_components(Distribution& distribution);

  const Family* family_;
  Parameters power_{};
  std::array<Parameters, kMaxParameters> power_in_{};
};

// Two sets of moderate links, with no simple relation between them.
std::array<Parameters, 2> trial_links(const Family& family);

}  // namespace ordlife
