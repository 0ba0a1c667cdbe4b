// Estimates and confidence intervals from a maximum-likelihood fit.
#pragma once

#include <optional>
#include <vector>

#include "infer/bootstrap.h"
#include "infer/posterior.h"
#include "infer/profile.h"
#include "model/stencil.h"

namespace ordlife {

class Frequentist : public Inference {
 public:
  Frequentist(ModelObjective& objective, const Sample& sample, Mle mle, const BootstrapPlan& plan);

  double estimate(const Quantity& quantity, Loss loss) override;
  Interval interval(const Quantity& quantity, IntervalMethod method, double level) override;
  size_t failed_refits() const override { return refits_ ? plan_.reps - refits_->points.size : 0; }
  bool is_nonregular() const override { return mle_.is_nonregular(); }

 private:
  // The estimates from the bootstrap samples that have one.
  struct Refits {
    Cloud points;
    Cloud values;
    Cloud roots;  // each by rows; in a large model, only once they are needed
  };

  // A quantity's interval is symmetric in its link, but that of a coefficient without covariates
  // in its value. These give the quantity on that scale.
  bool is_symmetric_in_value(const Quantity& quantity) const;
  double at_estimate(const Quantity& quantity);
  Numbers at_refits(const Quantity& quantity, bool with_roots);
  Numbers standard_errors(const Stencil& stencil, const Quantity& quantity);
  double standard_error(const Quantity& quantity);
  double to_value(const Quantity& quantity, double scaled) const;

  const Refits& refits(bool with_roots);
  Interval studentised(const Quantity& quantity, double level);
  Interval pivotal(double level);

  ModelObjective& objective_;
  const Sample& sample_;
  Mle mle_;
  BootstrapPlan plan_;
  PlugIn plug_in_;
  std::optional<Stencil> stencil_;
  std::optional<Profiler> profiler_;
  std::optional<Refits> refits_;
};

}  // namespace ordlife
