// The ends of a support that coefficients move, and the limits that a sample sets to them. An end
// that one coefficient moves gives it a bound. Any other is a barrier, beyond which the likelihood
// is zero. A MovingEnds belongs to one thread.
#pragma once

#include <memory>
#include <optional>

#include "family/composition.h"
#include "math/interval.h"
#include "model/model.h"
#include "model/objective.h"

namespace ordlife {

class MovingEnds {
 public:
  // The coordinate that alone moves an end, and the side of its range on which the data lie.
  struct Bound {
    int coordinate = -1;
    double side = 0;
  };

  explicit MovingEnds(const Model& model);

  const Mask& movers(Tail end) const { return model_.end_movers(end); }
  Mask movers() const { return movers(Tail::Lower) | movers(Tail::Upper); }
  const Bound& bound(Tail end) const { return of(end).bound; }

  bool is_barrier(Tail end) const { return movers(end).any() && bound(end).coordinate < 0; }

  void observe(const Rows& rows);
  // Of the data.
  double span() const { return span_; }
  // The observed value that the support must reach at that end. It is infinite if there is none.
  double extreme(Tail end) const { return of(end).extreme; }
  // A length on which the data's rounding error is small.
  double size(Tail end) const { return of(end).size; }

  // What the data's rounding error may add to a gap.
  double rounding(Tail end) const;

  double at(Tail end, const Vector& link);
  // How far the end lies beyond the data; negative if the support leaves some out.
  double gap(Tail end, const Vector& link) {
    return outwards(end) * (at(end, link) - extreme(end));
  }
  // The link of coordinate j, nearest to the one in `link`, at which the end is that far beyond the
  // data, if there is any.
  std::optional<double> link_at_gap(Tail end, Vector link, int j, double gap);

  // The last link of the bound's coordinate at which the support holds the data, if there is one.
  std::optional<double> last_link(Tail end);
  // The links of that coordinate at which the end passes a censoring or entry time.
  Numbers kinks(Tail end, const Rows& rows);

  // The sum of the logs of the finite gaps at barriers, with its derivatives in the links.
  Expansion log_barrier(const Vector& link);

  // Whether the density at that end is neither zero nor infinite.
  bool density_jumps(Tail end, const Vector& link);
  // The coordinates that move an end at which the usual theory fails. Near it F is a power of the
  // distance, and that power is at most 2 (Smith, Biometrika 72, 1985).
  Mask irregular_coordinates(const Vector& link);

 private:
  struct End {
    Bound bound;
    double extreme = kNaN;
    double size = 1;
  };

  static double outwards(Tail end) { return end == Tail::Upper ? 1 : -1; }
  const End& of(Tail end) const { return ends_[static_cast<size_t>(end)]; }
  End& of(Tail end) { return ends_[static_cast<size_t>(end)]; }
  Vector generic_link() const;
  Bound find_bound(Tail end);
  void set_parameters(Machine& machine, const Vector& link) const;
  double power_near(Tail end, const Vector& link);

  const Model& model_;
  std::unique_ptr<Machine> machine_;            // null if the ends are constants
  std::unique_ptr<Machine> barrier_;            // made when it is first needed
  std::unique_ptr<Distribution> distribution_;  // likewise
  std::array<End, 2> ends_;
  double span_ = 1;
};

}  // namespace ordlife
