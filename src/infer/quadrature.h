// A posterior of up to three coefficients, integrated on grids.
#pragma once

#include <map>
#include <optional>

#include "infer/conjugate.h"
#include "infer/posterior-grids.h"

namespace ordlife {

class Quadrature : public Posterior {
 public:
  // Fails if the posterior is improper.
  Quadrature(ModelObjective& objective, const Mode& mode, Accuracy accuracy);

  double moment(const Quantity& quantity, Moment moment) override;
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  double covariance(const Deviation& a, const Deviation& b) override;
  Cloud points_for(const Cloud& cube) override { return grids_.points_for(cube); }
  double rough_mean(const Quantity& quantity) override;
  double typical_value(const Quantity& quantity) override;
  // The log of the marginal likelihood, without the priors' constants.
  double log_mass() override { return grids_.usual_grid().log_mass(); }
  double integration_error() const override { return grids_.error(); }
  bool is_conjugate() const override { return conjugate_.has_value(); }

 private:
  bool is_dear(const Quantity& quantity) const;
  template <class Ask>
  auto thriftily(Ask ask);
  std::optional<Vector> point_that_ends_before(const Quantity& quantity);
  template <class Ask>
  auto given_support_reaches(const Quantity& quantity, Ask ask);

  double grid_moment(const Quantity& quantity, Moment moment);
  bool grid_suits_integrand(double size);
  double tilted_moment(const Quantity& quantity, Moment moment);

  ModelObjective& objective_;
  PosteriorGrids grids_;
  std::optional<GammaPosterior> conjugate_;
  std::map<std::uint64_t, double> variances_;  // by quantity
  std::unique_ptr<Quadrature> thrifty_;
};

}  // namespace ordlife
