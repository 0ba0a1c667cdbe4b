// A likelihood is unbounded where the density can close in on one observed value while staying
// positive at the others, as a mixture's can.
#pragma once

#include <optional>

#include "optimize/newton.h"

namespace ordlife {

class Spikes {
 public:
  explicit Spikes(ModelObjective& objective);

  // Whether the density at some value is far above what the gap to its neighbours explains.
  bool is_spike(const Vector& z);
  // Tries to make one from z: a parameter goes to an extreme value of the data, and another
  // sharpens the density there.
  std::optional<Peak> find_near(const Vector& z);

 private:
  std::optional<Peak> sharpen(Vector z, int j, double side);

  ModelObjective& objective_;
  Numbers values_;
};

}  // namespace ordlife
