#pragma once

#include <optional>

#include "infer/conjugate.h"
#include "integrate/grid.h"
#include "integrate/shear.h"

namespace ordlife {

// A study trades digits for speed: its rule's error is usually the square of its tolerance. The
// roughest rule only shows whether an integral is finite.
enum class Accuracy : std::uint8_t { Full, Study, Existence };

class Quadrature : public Posterior {
 public:
  // Fails if the posterior is improper.
  Quadrature(ModelObjective& objective, const Mode& mode, Accuracy accuracy);

  double moment(const Quantity& quantity, Moment moment) override;
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  // The log of the marginal likelihood, without the priors' constants.
  double log_mass() override { return grid().outer.log_mass; }
  double integration_error() const override { return error_; }

  bool is_conjugate() const override { return conjugate_.has_value(); }
  const Grid& grid();

 private:
  bool finds_plateau();
  GridPlan plan(int outermost, int innermost) const;
  Grid integrate(const GridPlan& plan, bool with_cloud);
  Vector highest_point(GridPlan plan);
  double attainable(double tolerance) const;
  void record_error(double change);
  bool grid_suits_integrand();
  double tilted_moment(const Quantity& quantity, Moment moment);
  std::vector<GridPlan> plans_for(const Quantity& quantity);
  const Grid& grid_for(const GridPlan& wanted, bool with_cloud, std::optional<Grid>& own);
  GridPlan roughened(GridPlan wanted) const;
  template <class Integrate>
  Line refined_line(int j, Integrate integrate);
  const Line& marginal_line(int j);
  Line sheared_line(const Shear& shear);
  std::unique_ptr<Law> law_along(const Line& line, double factor, const Transform& transform) const;
  std::unique_ptr<Law> combination_law(const Quantity& quantity);
  struct Attempt;
  Attempt attempt_law(const Quantity& quantity, const GridPlan& wanted);
  std::unique_ptr<Law> predicted_law(const Quantity& quantity);
  std::optional<Vector> point_that_ends_before(const Quantity& quantity);
  template <class Ask>
  auto given_support_reaches(const Quantity& quantity, Ask ask);

  ModelObjective& objective_;
  Mode mode_;
  Accuracy accuracy_;
  std::optional<GammaPosterior> conjugate_;
  std::optional<Grid> grid_;
  std::array<std::optional<Line>, kMaxGridSize> marginal_lines_;
  bool has_plateau_ = false;
  double rounding_ = 0;  // in the log density
  double error_ = 0;
};

}  // namespace ordlife
