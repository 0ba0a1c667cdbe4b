// Draws cannot show that an integral is infinite, since any average of them is finite. This looks
// further out: by quadrature where that is possible, and else along each coordinate's ridge.
#pragma once

#include "infer/quadrature.h"
#include "optimize/newton.h"

namespace ordlife {

class TailCheck {
 public:
  // Fails if the posterior is improper.
  TailCheck(ModelObjective& objective, const Mode& mode);

  // Fails if the moment does not exist.
  void check(const Quantity& quantity, Moment moment);

 private:
  void follow_ridge(const Mode& mode, int j, double side);
  void check_ends(const Quantity& quantity, Moment moment);
  void add_end(const Peak& crest, int j, double log_weight);
  Peak next_crest(const Mode& mode, Vector z, int j, double distance);
  double log_volume(const Peak& crest) const;

  ModelObjective& objective_;
  std::optional<Quadrature> quadrature_;
  double log_determinant_ = 0;  // of the mode's covariance
  Cloud body_;                  // in a regression, points around the mode
  Cloud ends_;  // the mode, then the ridges' ends; weighted by the density relative to the mode
};

}  // namespace ordlife
