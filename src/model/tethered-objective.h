// An objective with one more coordinate, t, to which a quantity is tethered by a quadratic penalty:
//
//   f(z) - k (s(z) - t)^2 / 2,
//
// where s is the quantity's link in standard errors from its estimate. The highest point for a
// given t is also the highest point of f among those with its own value of s, whatever the
// stiffness k. So holding t traces the quantity's exact profile, with no need to solve it for a
// coordinate.
#pragma once

#include "model/objective.h"
#include "model/quantity.h"

namespace ordlife {

class TetheredObjective final : public Objective {
 public:
  // `widths` has a distance along each coordinate over which the objective changes by about 1.
  TetheredObjective(Objective& objective, Distribution& distribution, const Quantity& quantity,
                    double estimate, double unit, Vector widths);

  double value(const Vector& z) override;
  void expand(const Vector& z, Derivatives order, Expansion& out) override;
  bool is_valid(const Vector& z) override { return objective_.is_valid(untethered(z)); }
  bool is_on_pole(const Vector& z) override { return objective_.is_on_pole(untethered(z)); }
  bool has_limit_on_data(const Vector& z, int j) override {
    return objective_.has_limit_on_data(untethered(z), j);
  }
  bool is_at_barrier(const Vector& z) override { return objective_.is_at_barrier(untethered(z)); }
  void set_barrier_weight(double weight) override { objective_.set_barrier_weight(weight); }
  Numbers kinks() const override { return objective_.kinks(); }
  double spread() const override { return objective_.spread(); }

  // Along an endless ridge climbs never settle, and a quantity that is an integral makes each step
  // dear. So those have a budget, past which the objective is -Inf.
  bool is_spent() const { return quantity_.properties().is_integral && steps_ > most_steps_; }

  // z without t.
  Vector untethered(const Vector& z) const;
  double quantity_link(const Vector& z) {
    return quantity_.evaluate_at(distribution_, objective_.to_link(untethered(z)));
  }
  // t - s.
  double stretch(const Vector& z) { return z[size() - 1] - (quantity_link(z) - estimate_) / unit_; }

 private:
  Vector gradient_of_s(const Vector& inner);

  Objective& objective_;
  Distribution& distribution_;
  const Quantity& quantity_;
  double estimate_;
  double unit_;
  Vector widths_;
  Expansion inner_;
  double most_steps_;
  int steps_ = 0;
};

}  // namespace ordlife
