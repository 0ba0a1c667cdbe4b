// Where a model's likelihood may peak, and where it is unbounded: there the density closes in on
// one observed value while staying positive at the others, as a mixture's can.
#pragma once

#include "model/model-objective.h"

namespace ordlife {

class ModelLandscape final : public Landscape {
 public:
  explicit ModelLandscape(ModelObjective& objective) : objective_(objective) {}

  // What a built-in family guesses from the sample.
  std::optional<Vector> first_guess() override;
  bool has_informed_guesses() const override {
    return objective_.model().family().composition != nullptr;
  }
  std::vector<Vector> guesses(size_t count) override;

  // Whether the density at some value is far above what the gap to its neighbours explains.
  bool is_spike(const Vector& z) override;
  // A parameter goes to an extreme value of the data, and another sharpens the density there.
  std::optional<Spike> spike_near(const Vector& z) override;
  bool allows_peak_beside_spike() const override { return objective_.goal() == Goal::Likelihood; }

 private:
  const Numbers& distinct_values();
  std::vector<Vector> informed_guesses(size_t count);
  std::vector<Vector> blind_guesses(size_t count);
  std::optional<Spike> sharpen(Vector z, int j, double side);

  ModelObjective& objective_;
  std::optional<Numbers> values_;
};

// The log of the unit in which the sample's values, or their spread, are about 1.
double log_typical_value(const ModelObjective& objective);

// Whether the density at some observed value is vast over a range of that value's own size.
bool has_narrow_density(ModelObjective& objective, const Vector& link);

}  // namespace ordlife
