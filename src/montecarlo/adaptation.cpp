#include "montecarlo/adaptation.h"

#include <cmath>

#include "math/linear.h"

namespace ordlife {
namespace {

// A standard normal turns back after a time of pi, which three such steps just pass.
constexpr double kLongestStep = 1.2;
constexpr double kShortestStep = 1e-8;

}  // namespace

double StepTuner::step() const { return std::exp(log_step_); }

void StepTuner::update(double acceptance) {
  constexpr double kShrinkage = 0.1, kDelay = 10, kForgetting = 0.75;
  ++updates_;
  const double gain = std::sqrt(updates_) / (kShrinkage * (updates_ + kDelay));
  // At a bound the sum stops growing, or it would be slow to come back.
  shortfall_ =
      std::clamp(shortfall_ + target_ - acceptance, (centre_ - std::log(kLongestStep)) / gain,
                 (centre_ - std::log(kShortestStep)) / gain);
  log_step_ = centre_ - gain * shortfall_;
  mean_log_step_ += std::pow(updates_, -kForgetting) * (log_step_ - mean_log_step_);
}

void StepTuner::restart() {
  log_step_ = centre_ = mean_log_step_;
  shortfall_ = updates_ = 0;
}

void MetricEstimator::Scatter::add(const Vector& x) {
  ++count_;
  Vector deviation = x;
  for (int j = 0; j < x.size(); ++j) {
    deviation[j] -= mean_[j];
    mean_[j] += deviation[j] / count_;
    const double weighted = deviation[j] * (count_ - 1) / count_;
    for (int k = 0; k <= j; ++k) products_[j][k] += weighted * deviation[k];
  }
}

Matrix MetricEstimator::Scatter::shrunk() const {
  constexpr double kPriorDraws = 5;
  Matrix result(mean_.size());
  for (int j = 0; j < mean_.size(); ++j) {
    for (int k = 0; k <= j; ++k) {
      const double sum = products_[j][k] + (j == k ? kPriorDraws : 0);
      result[j][k] = result[k][j] = sum / (count_ + kPriorDraws);
    }
  }
  return result;
}

Matrix MetricEstimator::covariance() const {
  return solve_riccati(gradients_.shrunk(), positions_.shrunk());
}

}  // namespace ordlife
