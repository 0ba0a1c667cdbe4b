// The intervals that need only a point estimate, its covariance and its refits: Wald's, and the
// percentile and studentised bootstrap.
#pragma once

#include <optional>

#include "infer/estimate.h"
#include "infer/inference.h"
#include "model/stencil.h"

namespace ordlife {

// The estimates from the bootstrap samples that have one.
struct Refits {
  Cloud points;
  Cloud values;
  Cloud roots;  // each by rows; in a large model, only once they are needed
  size_t failed = 0;
};

class SamplingInference : public Inference {
 public:
  explicit SamplingInference(Distribution& distribution) : distribution_(distribution) {}

  Interval interval(const Quantity& quantity, IntervalMethod method, double level) override;
  size_t failed_refits() const override { return refits_ ? refits_->failed : 0; }

  virtual const Estimate& point() const = 0;
  const Refits& refits(bool with_roots);

 private:
  virtual Refits refit(bool with_roots) = 0;

  // A quantity's interval is symmetric in its link, unless it is so in its value. The rest give the
  // quantity on that scale.
  virtual bool is_symmetric_in_value(const Quantity& /*quantity*/) const { return false; }
  double at_estimate(const Quantity& quantity);
  Numbers at_refits(const Quantity& quantity, bool with_roots);
  Numbers standard_errors(const Stencil& stencil, const Quantity& quantity);
  double standard_error(const Quantity& quantity);
  double to_value(const Quantity& quantity, double scaled) const;

  Interval studentised(const Quantity& quantity, double level);

  Distribution& distribution_;
  std::optional<Stencil> stencil_;
  std::optional<Refits> refits_;
};

// The central interval of those values that are not NaN.
Interval percentiles(Numbers values, double level);

}  // namespace ordlife
