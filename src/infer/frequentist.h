// Estimates and confidence intervals from a maximum-likelihood fit.
#pragma once

#include <optional>

#include "infer/bootstrap.h"
#include "infer/posterior.h"

namespace ordlife {

class Frequentist : public Inference {
 public:
  Frequentist(ModelObjective& objective, const Sample& sample, const Mle& mle,
              const BootstrapPlan& plan);

  double estimate(const Quantity& quantity, Loss loss) override;
  Interval interval(const Quantity& quantity, Interval::Kind kind, double level) override;

  size_t failed_refits() const override { return refits_ ? plan_.reps - refits_->points.size : 0; }
  bool is_nonregular() const override { return mle_.is_nonregular; }

 private:
  // Estimates, each with the root of its covariance: root[j * size + k] is a column.
  struct Fits {
    Cloud points;
    std::vector<Numbers> root;
    std::vector<Numbers> estimate;  // by coordinate; on an edge, the links only come close to it
  };
  // A quantity at each fit, on the scale on which its intervals are symmetric.
  struct Scores {
    Numbers value;
    Numbers se;
  };

  const Fits& refits();
  Scores scores(const Fits& fits, const Quantity& quantity, bool with_se);
  double to_value(const Quantity& quantity, double score) const;
  Interval studentised(const Quantity& quantity, double level);
  Interval pivotal(double level);

  ModelObjective& objective_;
  const Sample& sample_;
  Mle mle_;
  BootstrapPlan plan_;
  PlugIn plug_in_;
  Fits fit_;
  std::optional<Fits> refits_;
};

}  // namespace ordlife
