#include "infer/search.h"

#include <algorithm>

#include "family/validity.h"
#include "infer/spikes.h"
#include "infer/starts.h"
#include "math/linear.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// In log-likelihood.
constexpr double kSameHeight = 1e-6;
constexpr double kDeepestValley = 10;
constexpr double kTolerableNoise = 1e-3;

// A positive parameter with a larger log is no double.
constexpr double kLargestLog = 709;

class Search {
 public:
  explicit Search(Target& target) : target_(target), spikes_(target) {}

  void climb_from(const Vector& start) {
    check_interrupt();
    record(maximize(target_, start, 0, kTrialPeak), start);
  }

  // The more peaks the first starts show, the more there may be still to find.
  void climb_from_guesses() {
    constexpr size_t kMostStarts = 400;
    const size_t fewest = size_t{1} << std::clamp(family_size(), 2, 6);
    const size_t pool = fewest * (family_size() > 3 ? 128 : 16);
    size_t used = 0;
    for (const Vector& guess : ranked_guesses(target_, pool)) {
      const size_t kinds = heights_.size() + (spike_ ? 4 : 0);
      if (used >= std::min(fewest * std::max<size_t>(kinds, 1), kMostStarts)) return;
      if (!is_distribution(guess)) continue;
      climb_from(guess);
      if (++used == fewest) look_for_spike(guess);
    }
  }

  // Takes the highest unfinished climbs on along their ridges.
  void pursue_ridges() {
    std::vector<std::pair<int, bool>> pursued;
    for (int turn = 0; turn < 4 * target_.size() && !unfinished_.empty(); ++turn) {
      const auto highest = std::max_element(unfinished_.begin(), unfinished_.end(), is_lower);
      const Peak from = *highest;
      unfinished_.erase(highest);
      if (from.value < best_.value - kDeepestValley) return;
      const Vector distance = heading(target_, from);
      const auto* lead =
          std::max_element(distance.data(), distance.data() + target_.size(),
                           [](double a, double b) { return std::abs(a) < std::abs(b); });
      const std::pair way(static_cast<int>(lead - distance.data()), *lead > 0);
      const bool is_known = std::count(pursued.begin(), pursued.end(), way) > 0;
      if (is_known && from.value < std::max(best_.value, ridge_.value)) continue;
      pursued.push_back(way);
      trace(from, way.first, way.second ? 1 : -1, true);
    }
  }

  // Returns whether that led to a higher peak.
  bool trace_profiles() {
    const double before = best_.value;
    const bool is_inside = best_.converged && (best_.at_lowest | best_.at_highest) == 0;
    const Peak top = best_.converged ? best_ : ridge_;
    if (top.value == -kInf) return false;
    for (int j = 0; j < target_.size(); ++j) {
      if (j == target_.model().rho_coordinate() || j == target_.model().support_coordinate())
        continue;
      const Peak from = is_inside ? top : maximize(target_, top.origin, 1U << j, kTrialPeak);
      for (double side : {-1.0, 1.0}) trace(from, j, side, false);
    }
    return best_.value > before + kSameHeight;
  }

  Maximum result(Effort effort) {
    // A climb may have been cut short of a peak that no ridge led to.
    if (ridge_.value > best_.value + kSameHeight && ridge_.at_wall < 0 && is_in_range(ridge_.z)) {
      const Peak from = ridge_;
      Peak further = maximize(target_, from.z, 0, kTrialPeak);
      further.origin = from.origin;
      record(further, from.z);
    }
    if (best_.converged) {
      const Peak exact = maximize(target_, best_.z, best_.held, effort);
      if (exact.converged) static_cast<Peak&>(best_) = exact;
    }
    // Beside a spike only a true peak counts, and a ridge's height does not.
    if (spike_ && target_.goal() == Goal::Likelihood) {
      Maximum found = best_.converged && best_.idle == 0 ? best_ : Maximum(*spike_);
      found.is_unbounded = true;
      return found;
    }
    if (spike_ && spike_->value > best_.value) return *spike_;
    return best_.converged && best_.value >= ridge_.value - kSameHeight ? best_ : ridge_;
  }

 private:
  static bool is_lower(const Peak& a, const Peak& b) { return a.value < b.value; }

  int family_size() const {
    return target_.size() - (target_.model().rho_coordinate() >= 0 ? 1 : 0);
  }

  // A spike may lie beyond a valley that no climb crosses.
  void look_for_spike(const Vector& guess) {
    for (const Vector& from : {best_.converged ? best_.z : ridge_.z, guess}) {
      if (spike_ || family_size() < 3) return;
      spike_ = spikes_.find_near(from);
      if (spike_ && !is_distribution(spike_->z)) spike_.reset();
    }
  }

  bool is_distribution(const Vector& z) {
    return !describe_flaw(target_.distribution(), target_.to_link(z));
  }

  bool is_in_range(const Vector& z) const {
    for (int j = 0; j < target_.size(); ++j) {
      const bool is_log = !target_.has_units(j) && !target_.transform(j).bounded();
      if (is_log && std::abs(z[j]) > kLargestLog) return false;
    }
    return true;
  }

  // Takes in the end of a climb that began at `start`, where the formula is a distribution.
  void record(const Peak& end, const Vector& start) {
    if (!std::isfinite(end.value)) return;
    if (end.converged) return record_peak(end, start);
    if (spikes_.is_spike(end.z)) {
      if (!spike_ && is_distribution(end.z)) spike_ = end;
    } else if (const std::optional<Maximum> edge = settle_on_edge(target_, end, kTrialPeak)) {
      record_peak(*edge, start);
    } else if (record_ridge(end, start)) {
      unfinished_.push_back(end);
    }
  }

  void record_peak(const Maximum& peak, const Vector& start) {
    const auto is_same = [&](double height) {
      return std::abs(height - peak.value) < 100 * kSameHeight;
    };
    if (std::none_of(heights_.begin(), heights_.end(), is_same)) heights_.push_back(peak.value);
    if (peak.value < best_.value + kSameHeight) return;
    if (rounding_noise(target_, peak.z) > kTolerableNoise) return;
    if (is_distribution(peak.z)) {
      best_ = peak;
    } else {
      record_wall(start, peak.z);
    }
  }

  // Returns whether the point is worth going on from.
  bool record_ridge(Peak end, const Vector& start) {
    end.converged = false;
    if (end.value <= std::max(best_.value, ridge_.value)) return true;
    const double noise = rounding_noise(target_, end.z);
    if (noise > kTolerableNoise + 1e-12 * std::abs(end.value)) {
      if (end.origin == start) return false;
      Peak earlier = climb(target_, end.origin, 0, kNoStep);
      earlier.origin = start;
      record_ridge(earlier, start);
      return false;
    }
    if (!is_distribution(end.z)) {
      record_wall(start, end.z);
      return false;
    }
    end.value -= 10 * noise;
    if (end.value > ridge_.value) ridge_ = end;
    return true;
  }

  // Finds where the formula stops being a distribution between two points, and the highest point
  // with the coordinate that is to blame held there.
  void record_wall(Vector inside, Vector outside) {
    constexpr int kMostWalls = 6, kHalvings = 24;
    if (++walls_ > kMostWalls) return;
    const Vector start = inside;
    for (int i = 0; i < kHalvings; ++i) {
      Vector middle = inside;
      for (int j = 0; j < target_.size(); ++j) {
        if (std::isfinite(outside[j])) middle[j] = (inside[j] + outside[j]) / 2;
      }
      (is_distribution(middle) ? inside : outside) = middle;
    }
    for (int j = 0; j < target_.size(); ++j) {
      Vector crossed = inside;
      crossed[j] += 1000 * (outside[j] - inside[j]);
      if (!std::isfinite(crossed[j]) || is_distribution(crossed)) continue;
      Maximum wall = maximize(target_, inside, 1U << j, kTrialPeak);
      if (!is_distribution(wall.z)) wall = climb(target_, inside, 0, kNoStep);
      wall.converged = false;
      wall.at_wall = j;
      wall.origin = wall.z;
      wall.origin[j] = start[j];
      if (wall.value > ridge_.value) ridge_ = wall;
      return;
    }
  }

  // Follows coordinate j's profile towards `side`, in growing steps, and climbs each hill on it.
  // With `uphill_only` it stops at the first.
  void trace(const Peak& from, int j, double side, bool uphill_only) {
    constexpr int kMostSteps = 40, kMostRetreats = 3;
    constexpr double kGrowth = 1.4, kLevelRise = 1e-7;
    if (!std::isfinite(from.z[j]) || from.value == -kInf) return;
    Ridge ridge(target_, from, j);
    double step = 0.5;
    if (target_.has_units(j) && from.converged && !from.holds(j)) {
      step *= std::sqrt(Cholesky(from.information, target_.size()).inverse()[j][j]);
    }
    Peak last = from;
    bool rising = uphill_only;
    for (int i = 0, retreats = 0; i < kMostSteps && is_in_range(last.z); ++i) {
      Peak next = ridge.crest(last.z[j] + side * step, kTrialPeak);
      const double rise = next.value - last.value;
      const bool is_lost = !next.converged && last.converged && rise < -1;
      if (!std::isfinite(rise) || is_lost) {
        if (++retreats > kMostRetreats) break;
        step /= 4;
        continue;
      }
      if (rising && rise < -kLevelRise) {
        Peak hill = maximize(target_, last.z, 0, kTrialPeak);
        if (!hill.converged) hill.origin = from.origin;
        record(hill, from.z);
        if (uphill_only) return;
      }
      rising = rise >= -kLevelRise;
      if (next.value < best_.value - kDeepestValley && !rising) return;
      next.origin = std::abs(rise) > 0.01 || i == 0 ? last.z : last.origin;
      if (i == 0 && uphill_only && std::abs(rise) <= 0.01) next.origin = from.origin;
      last = next;
      if (std::abs(rise) <= kLevelRise || (rising && spikes_.is_spike(last.z))) break;
      step *= kGrowth;
    }
    if (!rising) return;
    last.converged = false;
    last.held &= ~(1U << j);
    const size_t waiting = unfinished_.size();
    record(last, from.z);
    unfinished_.resize(waiting);  // This ridge has been followed to its end.
  }

  Target& target_;
  Spikes spikes_;
  Maximum best_;   // the highest peak, inside the ranges or on an edge
  Maximum ridge_;  // the highest point that is no peak and no spike
  std::optional<Peak> spike_;
  Numbers heights_;  // of the different peaks
  std::vector<Peak> unfinished_;
  int walls_ = 0;
};

}  // namespace

Maximum search(Target& target, const Vector* extra_start, Effort effort) {
  constexpr int kMostRounds = 3;
  Search search(target);
  if (target.model().family->start) search.climb_from(start_at(target, family_start(target)));
  search.climb_from_guesses();
  if (extra_start != nullptr) search.climb_from(start_at(target, *extra_start));
  search.pursue_ridges();
  for (int round = 0; round < kMostRounds; ++round) {
    const bool improved = search.trace_profiles();
    search.pursue_ridges();
    if (!improved) break;
  }
  return search.result(effort);
}

}  // namespace ordlife
