// Coordinates in which one is a linear form in the links, but for a factor, and the others are as
// they were. Volumes do not change, so the form's marginal is that of a coordinate.
#pragma once

#include <cmath>

#include "model/linear-form.h"
#include "model/objective.h"

namespace ordlife {

class Shear {
 public:
  // The form has no constant, and some term in an unbounded coordinate. Of those it replaces the
  // one that adds most to its spread.
  Shear(const Objective& objective, const Mode& mode, const LinearForm& form)
      : objective_(objective) {
    double largest = -1;
    for (const auto& [j, weight] : form.terms) {
      const double spread = std::abs(weight) * std::sqrt(mode.covariance[j][j]);
      if (objective.transform(j).bounded() || spread <= largest) continue;
      largest = spread;
      coordinate_ = j;
      factor_ = weight;
    }
    for (const auto& [j, weight] : form.terms) {
      if (j != coordinate_) others_.push_back({j, weight / factor_});
    }
  }

  int coordinate() const { return coordinate_; }
  // The form is this times the new coordinate.
  double factor() const { return factor_; }

  Mode apply(Mode mode) const {
    const int k = coordinate_;
    for (const auto& [j, weight] : others_) {
      const double slope = weight * objective_.transform(j).squeeze_slope(mode.z[j]);
      mode.z[k] += weight * objective_.transform(j).to_link(mode.z[j]);
      for (int i = 0; i < mode.z.size(); ++i)
        mode.covariance[k][i] += slope * mode.covariance[j][i];
      for (int i = 0; i < mode.z.size(); ++i)
        mode.covariance[i][k] += slope * mode.covariance[i][j];
    }
    return mode;
  }

  // The objective's own coordinates, which may point into `storage`.
  Columns undo(Columns z, size_t count, Numbers& storage) const {
    storage.resize(count);
    for (size_t i = 0; i < count; ++i) {
      storage[i] = z[coordinate_][i];
      for (const auto& [j, weight] : others_)
        storage[i] -= weight * objective_.transform(j).to_link(z[j][i]);
    }
    z[coordinate_] = {storage.data(), true};
    return z;
  }

 private:
  const Objective& objective_;
  int coordinate_ = 0;
  double factor_ = 1;
  std::vector<LinearForm::Term> others_;
};

}  // namespace ordlife
