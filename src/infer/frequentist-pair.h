// Maximum-likelihood fits to two independent samples, as one fit. A quantity of both takes the
// first's links and then the second's.
#pragma once

#include "infer/frequentist.h"

namespace ordlife {

class FrequentistPair final : public SamplingInference {
 public:
  // Their bootstraps must have different seeds.
  FrequentistPair(std::unique_ptr<Frequentist> first, std::unique_ptr<Frequentist> second);

  double estimate(const Quantity& quantity, Loss loss) override;
  Interval interval(const Quantity& quantity, IntervalMethod method, double level) override;
  const Estimate& point() const override { return estimate_; }

 private:
  Refits refit(bool with_roots) override;
  Interval profile_interval(const Quantity& quantity, double level);

  std::unique_ptr<Frequentist> first_;
  std::unique_ptr<Frequentist> second_;
  Estimate estimate_;
};

}  // namespace ordlife
