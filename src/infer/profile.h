// Likelihood-ratio intervals: the values of a quantity that a test does not reject. Where the
// profile never falls far enough, an interval ends with the quantity's range.
#pragma once

#include <optional>

#include "infer/mle.h"
#include "math/interval.h"
#include "model/quantity.h"

namespace ordlife {

class Profiler {
 public:
  Profiler(ModelObjective& objective, const Maximum& top);

  Interval interval(const Quantity& quantity, double level);

 private:
  Vector gradient(const Quantity& quantity, const Vector& z);
  std::optional<double> end_on_contour(const Quantity& quantity, double cutoff, double side);
  double end_of_coordinate(int j, double cutoff, double side);
  double end_by_tether(const Quantity& quantity, double cutoff, double side);

  ModelObjective& objective_;
  const Maximum& top_;
  Matrix covariance_;
  Vector widths_;  // of each coordinate's own peak
};

}  // namespace ordlife
