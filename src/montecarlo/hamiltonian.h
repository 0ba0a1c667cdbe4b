// Hamiltonian dynamics on a log density. Positions y are whitened, z = centre + A y, so that the
// posterior is about a standard normal in them; A A' is the inverse of the metric.
#pragma once

#include <cstdint>
#include <vector>

#include "model/objective.h"

namespace ordlife {

// A point of phase space.
struct Phase {
  double energy() const { return dot(momentum, momentum, momentum.size()) / 2 - log_density; }

  Vector position;
  Vector momentum;
  Vector gradient;
  double log_density = 0;
};

enum class Leap : std::uint8_t {
  Made,
  Irreversible,  // The way back would be divided otherwise, so the trajectory must end here.
  Divergent,     // No division of the step follows the density.
};

class Hamiltonian {
 public:
  // Starts with the normal approximation's centre and covariance.
  Hamiltonian(Objective& objective, const Mode& mode);

  // The phase at rest at a position.
  Phase at(const Vector& position);
  // The objective's coordinates there; good until the next call of any kind.
  const Vector& coordinates(const Vector& position);

  // Moves `phase` through `time`, which may be negative: by one leapfrog step, or if that changes
  // the energy too much, by the fewest of 2, 4, 8, ... that do not.
  Leap leap(Phase& phase, double time);
  // Metropolis's chance of accepting the last leap as a single step, in its less likely direction.
  double acceptance() const { return acceptance_; }
  // The steps into which it was divided.
  int steps() const { return steps_; }
  size_t gradients() const { return gradients_; }

  // Whitens anew, for positions that have had this covariance. Returns `phase` in the new ones.
  Phase rewhiten(const Phase& phase, const Matrix& covariance);

 private:
  void evaluate(Phase& phase);
  double leapfrog(Phase& phase, double time, int steps);

  Objective& objective_;
  int size_;
  Vector centre_;
  std::vector<Numbers> root_;  // A, as padded columns
  Numbers work_;               // padded too
  Vector z_;
  Expansion expansion_;
  Phase start_, back_;
  double acceptance_ = 1;
  int steps_ = 1;
  size_t gradients_ = 0;
};

}  // namespace ordlife
