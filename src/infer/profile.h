// Likelihood-ratio intervals: the values of a quantity that a test does not reject. Where the
// profile never falls far enough, an interval ends with the quantity's range.
#pragma once

#include <optional>

#include "infer/mle.h"
#include "math/interval.h"
#include "model/quantity.h"

namespace ordlife {

// Of any quantity, from the objective's values and derivatives alone.
class QuantityProfiler {
 public:
  // What may keep a likelihood from being smooth.
  struct Irregularities {
    bool has_moving_end;  // of the support
    bool may_have_walls;
  };
  static Irregularities irregularities_of(ModelObjective& likelihood) {
    return {likelihood.ends().movers().any(), likelihood.may_have_walls()};
  }

  QuantityProfiler(Objective& objective, Distribution& distribution, const Maximum& top,
                   Irregularities irregularities);
  virtual ~QuantityProfiler() = default;

  Interval interval(const Quantity& quantity, double level);

 protected:
  // These are of the quantity's link.
  virtual Vector gradient(const Quantity& quantity, const Vector& z);
  virtual double end(const Quantity& quantity, double cutoff, double side);
  std::optional<double> end_on_contour(const Quantity& quantity, double cutoff, double side);

  const Maximum& top_;
  Irregularities irregularities_;
  Matrix covariance_;

 private:
  double least_quantile(const Quantity::Inverse& inverse, double cutoff);
  bool diverges_within(const Quantity& quantity, double cutoff, double side);
  double link_at(const Quantity& quantity, const Vector& z);
  double end_by_tether(const Quantity& quantity, double cutoff, double side);

  Objective& objective_;
  Distribution& distribution_;
  Vector widths_;  // of each coordinate's own peak
};

// Of one model's quantities, among which its coefficients have better ways.
class Profiler final : public QuantityProfiler {
 public:
  Profiler(ModelObjective& objective, const Maximum& top)
      : QuantityProfiler(objective, objective.distribution(), top, irregularities_of(objective)),
        likelihood_(objective) {}

 private:
  Vector gradient(const Quantity& quantity, const Vector& z) override;
  double end(const Quantity& quantity, double cutoff, double side) override;
  double end_of_coordinate(int j, double cutoff, double side);

  ModelObjective& likelihood_;
};

}  // namespace ordlife
