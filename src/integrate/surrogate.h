// A polynomial that stands in for a log density that is costly and nearly normal, as a large
// sample's posterior is. Grids of any size then cost no more likelihoods than it did.
//
// It interpolates at the nodes of a small Gauss-Hermite rule, and is accepted only if the
// polynomial of a lower order, from other nodes, agrees with it.
#pragma once

#include <optional>
#include <vector>

#include "model/objective.h"

namespace ordlife {

class Surrogate {
 public:
  // Nothing if no polynomial of a modest order is good enough. `rounding` is the error of a value.
  // The objective must outlive the result.
  static std::optional<Surrogate> fit(Objective& objective, const Mode& mode, double rounding);

  // As for an Objective.
  void values(const Columns& z, size_t count, double* out) const;

 private:
  Surrogate(Objective& objective, const Mode& mode);

  std::vector<Numbers> to_coordinates(const std::vector<Numbers>& scores) const;
  void polynomial_values(const Columns& z, size_t count, double* out,
                         double* excess = nullptr) const;
  bool holds_at_edge() const;

  Objective* objective_;
  Vector centre_;
  Matrix root_;  // z = centre + root * scores
  double top_;   // the value at the centre
  int order_ = 0;
  // Of the products of Hermite's polynomials whose degrees sum to less than order_. The last
  // coordinate's degree changes fastest.
  Numbers coefficients_;
};

}  // namespace ordlife
