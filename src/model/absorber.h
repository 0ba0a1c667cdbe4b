// A factor on time or on the hazard has no intercept of its own. Where the family's parameters can
// do the same as a constant factor, they take up what centring the covariates adds to it.
#pragma once

#include <optional>

#include "family/factors.h"
#include "family/scaling.h"

namespace ordlife {

class Absorber {
 public:
  // `family` must outlive the result.
  static std::optional<Absorber> of_time(const Family& family) {
    Distribution distribution(family, Scale::Link);
    const std::optional<Scaling> scaling = Scaling::of(distribution);
    return scaling ? std::optional(Absorber(scaling, std::nullopt)) : std::nullopt;
  }

  static std::optional<Absorber> of_hazard(const Family& family) {
    Distribution distribution(family, Scale::Link);
    const std::optional<HazardScaling> scaling = HazardScaling::of(distribution);
    return scaling ? std::optional(Absorber(std::nullopt, scaling)) : std::nullopt;
  }

  bool moves(int parameter) const {
    return time_ ? time_->moves(parameter) : hazard_->moves(parameter);
  }
  bool reads(int parameter) const {
    return time_ ? time_->reads(parameter) : hazard_->reads(parameter);
  }
  // Then a prior that is flat in the moved link is not flat in the original one.
  bool stretches(int parameter) const { return time_ && time_->multiplies(parameter); }

  // The links that give the same distribution as `link` with this factor.
  Parameters apply(const Parameters& link, double log_factor) const {
    return time_ ? time_->apply(link, log_factor) : hazard_->apply(link, log_factor);
  }

 private:
  Absorber(const std::optional<Scaling>& time, const std::optional<HazardScaling>& hazard)
      : time_(time), hazard_(hazard) {}

  std::optional<Scaling> time_;
  std::optional<HazardScaling> hazard_;
};

}  // namespace ordlife
