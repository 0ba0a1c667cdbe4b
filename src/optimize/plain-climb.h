// Newton's method for one or two unbounded coordinates of an objective that has one peak, for as
// long as nothing goes amiss: the objective is concave, each step promises less than the last, and
// the peak is not broad. It converges by the test of climb(), but needs derivatives alone. The
// caller finds them, so that many climbs can go on side by side.
#pragma once

#include <array>

#include "optimize/newton.h"

namespace ordlife {

class PlainClimb {
 public:
  static constexpr int kMostCoordinates = 2;
  using Pair = std::array<double, kMostCoordinates>;

  enum class State : std::uint8_t { Climbing, Converged, GivenUp };

  // The objective near a point. The defaults stand for a second coordinate that is absent.
  struct Local {
    Pair gradient = {0, 0};
    Pair curvature = {0, 1};  // minus the Hessian's diagonal
    double coupling = 0;      // and minus its other element
  };

  PlainClimb() = default;
  PlainClimb(const Objective& objective, const Vector& start, Effort effort);

  State state() const { return state_; }
  // Where the objective is wanted next, or the peak.
  const Pair& z() const { return z_; }
  void advance(const Local& at);

  // At the peak, the Cholesky factor of the inverse of the information.
  void write_covariance_root(Matrix& root) const;

 private:
  bool is_usable(const Local& at) const;
  bool settle_rate(const Local& at);
  double longest(const Pair& step, bool with_rate) const;
  State take_step(const Local& at);

  int size_ = 0;
  int rate_ = -1;
  std::array<bool, kMostCoordinates> has_units_{};
  double tolerance_ = 0;

  State state_ = State::Climbing;
  Pair z_{};
  Local last_;
  Pair last_pivots_{};
  double last_gain_ = kInf;
  double radius_ = 0;
  int visits_ = 0;
  bool was_whole_ = false;
};

}  // namespace ordlife
