// A method that approximates expectations and nothing else. It has no quantiles, and cannot tell
// whether a moment exists, so a `reference` posterior supplies both.
#pragma once

#include <memory>
#include <utility>

#include "infer/posterior.h"

namespace ordlife {

class Approximation : public Posterior {
 public:
  Approximation(Distribution& distribution, std::unique_ptr<Posterior> reference)
      : Posterior(distribution), reference_(std::move(reference)) {}

  double risk(const Quantity& quantity, Loss loss) override {
    return loss.kind == Loss::Absolute ? reference_->risk(quantity, loss)
                                       : Posterior::risk(quantity, loss);
  }
  std::unique_ptr<Law> marginal(const Quantity& quantity) override {
    return reference_->marginal(quantity);
  }
  Law& law(const Quantity& quantity) override { return reference_->law(quantity); }
  Cloud points_for(const Cloud& cube) override { return reference_->points_for(cube); }
  double integration_error() const override { return reference_->integration_error(); }

 protected:
  std::unique_ptr<Posterior> reference_;
};

}  // namespace ordlife
