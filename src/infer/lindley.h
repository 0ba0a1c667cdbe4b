// Lindley's expansion about the maximum-likelihood estimate, in the parameters themselves:
//
//   E[u] = u + grad(u) . shift + trace(hess(u) covariance) / 2.
//
// The shift holds the priors' slopes and the likelihood's exact third derivatives. Both terms are
// directional derivatives of u, so any quantity needs only its values at a few points.
//
// When the top of the support sits on the largest value, the likelihood falls from there at a rate
// g. The excess is then exponential to first order: it adds 1 / g to that parameter's shift, and
// integrating it out leaves a factor 1 / g that acts on the others like a prior.
#pragma once

#include "infer/mle.h"
#include "infer/posterior.h"

namespace ordlife {

class Lindley : public Posterior {
 public:
  // The expansion gives no quantiles, and cannot tell whether a moment exists: `reference` does.
  Lindley(ModelObjective& likelihood, const Mle& mle, std::unique_ptr<Posterior> reference);

  double moment(const Quantity& quantity, Moment moment) override;
  double estimate(const Quantity& quantity, Loss loss) override;
  double risk(const Quantity& quantity, Loss loss) override {
    return loss.kind == Loss::Absolute ? reference_->risk(quantity, loss)
                                       : Posterior::risk(quantity, loss);
  }
  std::unique_ptr<Law> marginal(const Quantity& quantity) override {
    return reference_->marginal(quantity);
  }
  Law& law(const Quantity& quantity) override { return reference_->law(quantity); }
  Cloud points_for(const Cloud& cube) override { return reference_->points_for(cube); }
  const Vector* expanded_about() const override { return &centre_; }
  double integration_error() const override { return reference_->integration_error(); }

 private:
  void add_point(const Vector& direction, double distance, double weight);
  double safe_step(const Vector& direction) const;

  const ModelObjective& objective_;
  Vector centre_;
  std::unique_ptr<Posterior> reference_;
  Cloud points_;
  Numbers weights_;  // of each point's difference from the first, which is the estimate
};

}  // namespace ordlife
