#include "optimize/plain-climb.h"

#include "optimize/newton-rules.h"

namespace ordlife {

using namespace newton_rules;

PlainClimb::PlainClimb(const Objective& objective, const Vector& start, Effort effort)
    : size_(objective.size()),
      rate_(objective.rate_coordinate()),
      tolerance_(effort.tolerance),
      radius_(kFirstRadius) {
  for (int j = 0; j < size_; ++j) {
    z_[j] = start[j];
    has_units_[j] = objective.has_units(j);
  }
}

bool PlainClimb::is_usable(const Local& at) const {
  double sum = at.coupling;
  for (int j = 0; j < kMostCoordinates; ++j) {
    if (!(at.curvature[j] > (has_units_[j] ? 0 : kLevel))) return false;
    sum += at.gradient[j] + at.curvature[j];
  }
  return std::isfinite(sum);
}

// Moves the rate alone to its crest, if it is far off.
bool PlainClimb::settle_rate(const Local& at) {
  if (rate_ < 0) return false;
  const double step = at.gradient[rate_] / at.curvature[rate_];
  if (!(std::abs(step) > kOffCrest)) return false;
  z_[rate_] += step_to_crest(step);
  return true;
}

double PlainClimb::longest(const Pair& step, bool with_rate) const {
  double size = 0;
  for (int j = 0; j < size_; ++j) {
    if (!has_units_[j] && (j != rate_ || with_rate)) size = std::max(size, std::abs(step[j]));
  }
  return size;
}

// One that gives up stays where it is.
PlainClimb::State PlainClimb::take_step(const Local& at) {
  // The information is L D L', with `lean` below L's diagonal and the pivots on D's.
  const double first_inverse = 1 / at.curvature[0], lean = at.coupling * first_inverse;
  const Pair pivots = {at.curvature[0], at.curvature[1] - lean * at.coupling};
  if (!(pivots[1] > 0)) return State::GivenUp;
  const double second_inverse = 1 / pivots[1];
  const double second_step = (at.gradient[1] - lean * at.gradient[0]) * second_inverse;
  const Pair step = {at.gradient[0] * first_inverse - lean * second_step, second_step};
  const double gain = dot(at.gradient, step, kMostCoordinates);
  if (gain > last_gain_) return State::GivenUp;
  if (gain < kNoGain && longest(step, true) > kLongStep) return State::GivenUp;

  const auto has_settled = [&](int j) {
    return last_pivots_[j] > square(1 - kSettled) * pivots[j] &&
           last_pivots_[j] < square(1 + kSettled) * pivots[j];
  };
  State next = State::Climbing;
  double length = 1;
  if (gain < tolerance_ && was_whole_ && has_settled(0) && has_settled(1)) {
    const Pair variance = {first_inverse + square(lean) * second_inverse, second_inverse};
    if (!(longest(variance, false) < kBroad)) return State::GivenUp;
    next = State::Converged;
  } else if (gain < kSmallGain && gain > last_gain_ / 2) {
    return State::GivenUp;
  } else {
    const double size = longest(step, false);
    if (size > radius_) length = radius_ / size;
    was_whole_ = length == 1;
    radius_ = std::max(2 * length * size, 1.0);
  }
  for (int j = 0; j < kMostCoordinates; ++j) z_[j] += length * step[j];
  last_pivots_ = pivots;
  last_gain_ = gain;
  return next;
}

void PlainClimb::advance(const Local& at) {
  constexpr int kMostVisits = 20;
  last_ = at;
  if (++visits_ > kMostVisits || !is_usable(at)) {
    state_ = State::GivenUp;
    return;
  }
  const bool has_stepped = last_gain_ < kInf;
  if (!has_stepped && settle_rate(at)) return;
  state_ = take_step(at);
  // The last step may only have left a curved ridge.
  if (state_ == State::GivenUp && settle_rate(at)) state_ = State::Climbing;
}

void PlainClimb::write_covariance_root(Matrix& root) const {
  const double lean = last_.coupling / last_.curvature[1];
  root[0][0] = 1 / std::sqrt(last_.curvature[0] - lean * last_.coupling);
  if (size_ == 1) return;
  root[0][1] = 0;
  root[1][0] = -lean * root[0][0];
  root[1][1] = 1 / std::sqrt(last_.curvature[1]);
}

}  // namespace ordlife
