#include "montecarlo/hamiltonian.h"

#include <cmath>

#include "math/linear.h"
#include "math/threads.h"
#include "trace/kernels.h"

namespace ordlife {
namespace {

// How far the energy may range within one leap, and into how many steps a leap may be divided.
constexpr double kEnergyTolerance = 3;
constexpr int kMostSteps = 16;

void add_multiple(Vector& total, double factor, const Vector& term) {
  for (int j = 0; j < total.size(); ++j) total[j] += factor * term[j];
}

}  // namespace

Hamiltonian::Hamiltonian(Objective& objective, const Mode& mode)
    : objective_(objective),
      size_(objective.size()),
      centre_(mode.z),
      root_(size_, Numbers(padded(size_))),
      work_(padded(size_)),
      z_(size_) {
  const Cholesky factor(mode.covariance);
  for (int j = 0; j < size_; ++j) {
    root_[j][j] = std::sqrt(mode.covariance[j][j]);
    for (int i = j; i < size_ && factor.positive_definite(); ++i)
      root_[j][i] = factor.lower()[i][j];
  }
}

const Vector& Hamiltonian::coordinates(const Vector& position) {
  std::fill(work_.begin(), work_.end(), 0.0);
  kernels().add_product({root_.data(), size_, 0, size_}, position.begin(), work_.data());
  for (int j = 0; j < size_; ++j) z_[j] = centre_[j] + work_[j];
  return z_;
}

// Far in a tail a derivative may overflow where the density does not. Any force that depends on the
// position alone keeps the sampler exact, so there the state coasts.
void Hamiltonian::evaluate(Phase& phase) {
  constexpr size_t kGradientsBetweenInterrupts = 32;
  if (++gradients_ % kGradientsBetweenInterrupts == 0) check_interrupt();
  objective_.expand(coordinates(phase.position), Derivatives::First, expansion_);
  phase.log_density = std::isfinite(expansion_.value) ? expansion_.value : -kInf;
  std::fill(work_.begin() + size_, work_.end(), 0.0);
  for (int j = 0; j < size_; ++j)
    work_[j] = std::isfinite(expansion_.gradient[j]) ? expansion_.gradient[j] : 0;
  std::fill(phase.gradient.begin(), phase.gradient.end(), 0.0);
  kernels().add_cross_product({root_.data(), size_, 0, size_}, work_.data(),
                              phase.gradient.begin());
}

Phase Hamiltonian::at(const Vector& position) {
  Phase phase{position, Vector(size_), Vector(size_)};
  evaluate(phase);
  return phase;
}

// Returns the range of the energy on the way, and stops once that is beyond the tolerance.
//
// A step of h has kicks of tan(h / 2) and a drift of sin(h), where the textbook has h / 2 and h. It
// is as reversible and keeps volume as well, and on a standard normal it is the exact rotation. So
// the steps need not shrink as coefficients are added, but only as the posterior is less normal.
double Hamiltonian::leapfrog(Phase& phase, double time, int steps) {
  const double kick = std::tan(time / steps / 2), drift = 2 * kick / (1 + square(kick));
  double lowest = phase.energy(), highest = lowest;
  for (int step = 0; step < steps && highest - lowest <= kEnergyTolerance; ++step) {
    add_multiple(phase.momentum, kick, phase.gradient);
    add_multiple(phase.position, drift, phase.momentum);
    evaluate(phase);
    add_multiple(phase.momentum, kick, phase.gradient);
    const double energy = phase.energy();
    if (!std::isfinite(energy)) return kInf;
    lowest = std::min(lowest, energy);
    highest = std::max(highest, energy);
  }
  return highest - lowest;
}

// Dividing a step where the density is steep lets the others stay long. It leaves the posterior as
// it is only if the same rule would lead back, so no coarser division may pass from the other end.
Leap Hamiltonian::leap(Phase& phase, double time) {
  start_ = phase;
  double error = leapfrog(phase, time, 1);
  acceptance_ = error < kInf ? std::exp(-error) : 0;
  steps_ = 1;
  while (error > kEnergyTolerance) {
    if (steps_ == kMostSteps) return Leap::Divergent;
    steps_ *= 2;
    phase = start_;
    error = leapfrog(phase, time, steps_);
  }
  for (int fewer = steps_ / 2; fewer > 0; fewer /= 2) {
    back_ = phase;
    if (leapfrog(back_, -time, fewer) <= kEnergyTolerance) return Leap::Irreversible;
  }
  return Leap::Made;
}

Phase Hamiltonian::rewhiten(const Phase& phase, const Matrix& covariance) {
  const Cholesky factor(covariance);
  if (!factor.positive_definite()) return phase;
  centre_ = coordinates(phase.position);
  // A becomes A L. Column j of that needs only A's columns from j on.
  for (int j = 0; j < size_; ++j) {
    for (double& cell : root_[j]) cell *= factor.lower()[j][j];
    for (int k = j + 1; k < size_; ++k) {
      for (int i = 0; i < size_; ++i) root_[j][i] += root_[k][i] * factor.lower()[k][j];
    }
  }
  return at(Vector(size_));
}

}  // namespace ordlife
