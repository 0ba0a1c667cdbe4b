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

#include "infer/approximation.h"
#include "infer/mle.h"

namespace ordlife {

class Lindley : public Approximation {
 public:
  Lindley(ModelObjective& likelihood, const Mle& mle, std::unique_ptr<Posterior> reference);

  double moment(const Quantity& quantity, Moment moment) override;
  double estimate(const Quantity& quantity, Loss loss) override;
  const Vector* expanded_about() const override { return &centre_; }

 private:
  void add_point(const Vector& direction, double distance, double weight);
  double safe_step(const Vector& direction) const;

  const ModelObjective& objective_;
  Vector centre_;
  Cloud points_;
  Numbers weights_;  // of each point's difference from the first, which is the estimate
};

}  // namespace ordlife
