// What the no-U-turn sampler learns in its warm-up.
#pragma once

#include "montecarlo/hamiltonian.h"

namespace ordlife {

// Nesterov's dual averaging, as Hoffman and Gelman (2014) use it: finds the step at which the mean
// acceptance is the target.
class StepTuner {
 public:
  explicit StepTuner(double target) : target_(target) { restart(); }

  double step() const;
  void update(double acceptance);
  // Takes the average of the steps so far as the step, and forgets the rest.
  void restart();

 private:
  double target_;
  double log_step_ = 0;
  double mean_log_step_ = 0;
  double centre_ = 0;  // towards which the log step is shrunk
  double shortfall_ = 0;
  double updates_ = 0;
};

// Estimates the covariance S that makes a posterior most like a standard normal, from the
// covariances of positions and of gradients: S Cov(gradient) S = Cov(position). For a normal
// posterior that has no sampling error, so a short warm-up does not spoil a good start.
class MetricEstimator {
 public:
  explicit MetricEstimator(int size) : positions_(size), gradients_(size) {}

  void add(const Phase& phase) {
    positions_.add(phase.position);
    gradients_.add(phase.gradient);
  }
  Matrix covariance() const;

 private:
  // Welford's running sums.
  class Scatter {
   public:
    explicit Scatter(int size) : mean_(size), products_(size) {}

    void add(const Vector& x);
    // Shrunk towards the identity, which stands for the metric in use.
    Matrix shrunk() const;

   private:
    double count_ = 0;
    Vector mean_;
    Matrix products_;  // the lower triangle
  };

  Scatter positions_, gradients_;
};

}  // namespace ordlife
