#include "optimize/newton.h"

#include "math/linear.h"
#include "math/threads.h"
#include "optimize/newton-rules.h"

namespace ordlife {
namespace {

using namespace newton_rules;

double resolution(double value) { return 1e-13 * (100 + std::abs(value)); }

// Whether a step that promised `gain` / 2 truly climbed. Rounding error gives no rise, or too much.
bool is_progress(double rise, double value, double gain) {
  return rise > resolution(value) && rise < 2 * gain;
}

struct Place {
  Vector z;
  Expansion at;  // with the Hessian's sign turned
  bool usable;
  Mask level = {};
};

class Climber {
 public:
  Climber(Objective& objective, const Mask& held)
      : objective_(objective),
        held_(held),
        size_(objective.size()),
        rate_(objective.rate_coordinate()) {
    if (rate_ >= 0 && (is_held(rate_) || objective.transform(rate_).bounded())) rate_ = -1;
  }

  void visit(Place& place) const {
    Expansion& at = place.at;
    objective_.expand(place.z, Derivatives::Second, at);
    place.level = level_coordinates(at);
    const auto stays = [&](int j) { return held_[j] || place.level[j]; };
    double sum = at.value;
    for (int i = 0; i < size_; ++i) {
      if (stays(i)) at.gradient[i] = 0;
      sum += at.gradient[i];
      for (int j = 0; j < size_; ++j) {
        at.hessian[i][j] = stays(i) || stays(j) ? (i == j ? 1 : 0) : -at.hessian[i][j];
        sum += at.hessian[i][j];
      }
    }
    place.usable = std::isfinite(sum);
  }

  // Returns a step that left a curved ridge to its crest.
  void settle_rate(Place& place) const {
    for (int i = 0; i < 25 && rate_ >= 0 && place.usable; ++i) {
      const double step = place.at.gradient[rate_] / place.at.hessian[rate_][rate_];
      if (!(place.at.hessian[rate_][rate_] > 0) || !(std::abs(step) > kOffCrest)) return;
      Place settled{place.z, {}, false};
      settled.z[rate_] += step_to_crest(step);
      visit(settled);
      if (!settled.usable || settled.at.value < place.at.value) return;
      place = settled;
    }
  }

  // The largest move in a coordinate that has no units.
  double longest(const Vector& step, bool with_rate) const {
    double size = 0;
    for (int j = 0; j < size_; ++j) {
      if (objective_.has_units(j) || (j == rate_ && !with_rate)) continue;
      size = std::max(size, std::abs(step[j]));
    }
    return size;
  }

  // The largest variance of a parameter's log. On a ridge that only rounding error bends, it is
  // vast.
  double flatness(const Cholesky& information) const {
    Vector variance(size_);
    const Matrix covariance = information.inverse();
    for (int j = 0; j < size_; ++j) {
      if (!objective_.transform(j).bounded()) variance[j] = covariance[j][j];
    }
    return longest(variance, false);
  }

  // Shortens the step until it gains. The radius grows while whole steps succeed.
  bool advance(const Place& from, const Vector& step, Place& to) {
    const double size = longest(step, false);
    const double floor = from.at.value - resolution(from.at.value);
    double length = std::min(1.0, radius_ / size);
    for (int attempt = 0; attempt < 40; ++attempt, length /= attempt < 6 ? 2 : 8) {
      to.z = from.z;
      for (int j = 0; j < size_; ++j) to.z[j] += length * step[j];
      visit(to);
      if (!(to.at.value >= floor)) settle_rate(to);
      if (!to.usable || to.at.value < floor) continue;
      was_whole_ = length == 1;
      radius_ = std::max(attempt == 0 ? 2 * length * size : length * size, 1.0);
      return true;
    }
    return false;
  }

  // Whether the last step was Newton's own. A shortened one may be too short to change anything.
  bool was_whole() const { return was_whole_; }

 private:
  bool is_held(int j) const { return held_[j]; }

  // The coordinates that the objective ignores. Their derivatives are rounding error,
  // which may look like a peak, and must not steer the others.
  Mask level_coordinates(const Expansion& at) const {
    Mask level;
    for (int j = 0; j < size_; ++j) {
      const double effect = std::abs(at.gradient[j]) + std::abs(at.hessian[j][j]);
      const bool may_level = objective_.has_units(j) ? effect == 0 : effect < kLevel;
      if (may_level && !is_held(j)) level.set(j);
    }
    return level;
  }

  Objective& objective_;
  Mask held_;
  int size_;
  int rate_;
  double radius_ = kFirstRadius;
  bool was_whole_ = false;
};

}  // namespace

// A small gain is no proof of a maximum: it also shrinks along an asymptote. There the curvature
// dies away too, whereas at a maximum it settles.
Peak climb(Objective& objective, const Vector& start, const Mask& held, Effort effort) {
  const int size = objective.size();
  Climber climber(objective, held);
  std::array<Place, 2> places;
  Place* here = places.data();
  Place* next = here + 1;
  here->z = start;
  climber.visit(*here);
  climber.settle_rate(*here);

  Peak peak;
  peak.held = held;
  peak.origin = start;
  Vector last_pivots(size);
  double last_gain = kInf, last_value = -kInf;
  int stalls = 0;  // steps that promised much and gave nothing, as at a kink
  // A bent ridge takes many short steps, and is followed further while it still rises steeply.
  for (int iteration = 0; iteration < effort.steps && here->usable; ++iteration) {
    if (size > kSmallSize) check_interrupt();
    const Expansion& at = here->at;
    const double rise = at.value - last_value;
    stalls = rise > resolution(at.value) || last_gain < kSmallGain ? 0 : stalls + 1;
    if (stalls == 3 || (iteration >= kManySteps && rise < kSlowRise)) break;
    const Cholesky factor(at.hessian);
    const bool concave = factor.positive_definite();
    const Vector step = concave ? factor.solve(at.gradient)
                                : solve_with_absolute_eigenvalues(at.hessian, at.gradient);
    const double gain = dot(at.gradient, step, size);
    bool settled = concave;
    for (int j = 0; j < size; ++j) {
      settled = settled && std::abs(last_pivots[j] / factor.lower()[j][j] - 1) < kSettled;
      last_pivots[j] = factor.lower()[j][j];
    }
    if (gain < kNoGain && (!concave || climber.longest(step, true) > kLongStep)) break;
    const bool only_noise_left = gain < kSmallGain && gain > last_gain / 2 &&
                                 !is_progress(rise, at.value, last_gain) &&
                                 climber.flatness(factor) < kSharp;
    // A broad peak may be a pause on an asymptote, which only the finest tolerance can tell.
    const bool is_close = settled && gain < effort.tolerance && climber.was_whole() &&
                          (gain < kProfilePeak.tolerance || climber.flatness(factor) < kBroad);
    peak.converged = is_close || (settled && only_noise_left);
    if (!peak.converged && !climber.advance(*here, step, *next)) {
      peak.converged = concave && gain < kSmallGain && climber.flatness(factor) < kSharp;
      break;
    }
    if (peak.converged) {
      peak.converged = size == 1 || climber.flatness(factor) < kFlat;
      for (int j = 0; j < size; ++j) here->z[j] += step[j];
      here->at.value += gain / 2;
      if (effort.tolerance <= kExactPeak.tolerance) climber.visit(*here);
      break;
    }
    if (next->at.value > at.value + kSteepRise) peak.origin = here->z;
    last_gain = gain;
    last_value = at.value;
    std::swap(here, next);
  }
  peak.level = here->level;
  peak.converged = peak.converged && peak.level == 0;
  peak.z = here->z;
  if (here->usable) peak.value = here->at.value;
  peak.information = std::move(here->at.hessian);
  return peak;
}

}  // namespace ordlife
