#pragma once

#include <map>
#include <memory>

#include "infer/tail-check.h"

namespace ordlife {

// A posterior known by draws, weighted or not.
class MonteCarloPosterior : public Posterior {
 public:
  MonteCarloPosterior(ModelObjective& objective, const Mode& mode, Cloud draws);

  double moment(const Quantity& quantity, Moment moment) override;
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  double covariance(const Deviation& a, const Deviation& b) override;
  Cloud points_for(const Cloud& cube) override;

 private:
  const Numbers& deviations(const Deviation& deviation);

  TailCheck tail_check_;
  Cloud draws_;
  std::map<std::uint64_t, Numbers> deviations_;  // by quantity, times the roots of the weights
};

}  // namespace ordlife
