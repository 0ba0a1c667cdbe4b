// Estimates and confidence intervals from a fit by likelihood, spacings or a distance.
#pragma once

#include <optional>

#include "design/criterion.h"
#include "infer/bootstrap.h"
#include "infer/posterior.h"
#include "infer/profile.h"
#include "infer/sampling-inference.h"

namespace ordlife {

class Frequentist final : public SamplingInference {
 public:
  Frequentist(ModelObjective& objective, const Sample& sample, Mle mle, Criterion criterion,
              const BootstrapPlan& plan);

  double estimate(const Quantity& quantity, Loss loss) override;
  Interval interval(const Quantity& quantity, IntervalMethod method, double level) override;
  bool misses_on_one_side(const Quantity& quantity, IntervalMethod method) const override;
  bool is_nonregular() const override { return mle_.is_nonregular(); }

  const Estimate& point() const override { return mle_; }
  const Maximum& peak() const { return mle_.peak; }
  ModelObjective& likelihood() const { return objective_; }

 private:
  Refits refit(bool with_roots) override;
  bool is_symmetric_in_value(const Quantity& quantity) const override;
  Interval pivotal(double level);

  ModelObjective& objective_;
  const Sample& sample_;
  Mle mle_;
  Criterion criterion_;
  BootstrapPlan plan_;
  PlugIn plug_in_;
  std::optional<Profiler> profiler_;
};

}  // namespace ordlife
