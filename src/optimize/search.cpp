#include "optimize/search.h"

#include <algorithm>
#include <numeric>

#include "math/linear.h"
#include "math/threads.h"
#include "model/cloud.h"
#include "optimize/wall.h"

namespace ordlife {
namespace {

// In log-likelihood.
constexpr double kSameHeight = 1e-6;
constexpr double kDeepestValley = 10;
constexpr double kTolerableNoise = 1e-3;

// A positive parameter with a larger log is no double.
constexpr double kLogOverflow = 709;

// A point that a search has yet to find.
Peak nowhere(int size) {
  Peak peak;
  peak.z = peak.origin = Vector(size);
  return peak;
}

class Search {
 public:
  // The coordinates in `held` stay as they are in `anchor`.
  Search(Objective& objective, Landscape& landscape, const Mask& held, const Vector& anchor)
      : objective_(objective),
        landscape_(landscape),
        held_(held),
        anchor_(anchor),
        best_(nowhere(objective.size())),
        ridge_(best_),
        spike_(nowhere(objective.size())) {}

  void climb_from(Vector start) {
    check_interrupt();
    start = anchored(start);
    record(maximize(objective_, start, held_, kTrialPeak), start);
  }

  // The more peaks the first starts show, the more there may be still to find.
  void climb_from_guesses() {
    const bool is_informed = landscape_.has_informed_guesses();
    const size_t fewest = is_informed ? std::max(2 * dimensions() - 2, 3)
                                      : size_t{1} << std::clamp(dimensions(), 2, 6);
    const size_t pool = fewest * (is_informed ? 6 : dimensions() > 3 ? 128 : 16);
    const size_t most = is_informed ? 4 * fewest : 400;
    size_t used = 0;
    for (const Vector& guess : ranked_guesses(pool)) {
      const size_t kinds = heights_.size() + (is_unbounded() && !is_informed ? 4 : 0);
      if (used >= std::min(fewest * std::max<size_t>(kinds, 1), most)) return;
      if (!objective_.is_valid(guess)) continue;
      climb_from(guess);
      if (++used == fewest) look_for_spike(guess);
    }
  }

  Maximum finish() {
    constexpr int kMostRounds = 3;
    pursue_ridges();
    for (int round = 0; round < kMostRounds; ++round) {
      const bool improved = trace_profiles();
      pursue_ridges();
      if (!improved) break;
    }
    return result();
  }

 private:
  // Takes the highest unfinished climbs on along their ridges.
  void pursue_ridges() {
    std::vector<std::pair<int, bool>> pursued;
    for (int turn = 0; turn < 4 * objective_.size() && !unfinished_.empty(); ++turn) {
      const auto highest = std::max_element(unfinished_.begin(), unfinished_.end(), is_lower);
      const Peak from = *highest;
      unfinished_.erase(highest);
      if (from.value < best_.value - kDeepestValley) return;
      const Vector distance = heading(objective_, from);
      const auto* lead = std::max_element(distance.begin(), distance.end(), [](double a, double b) {
        return std::abs(a) < std::abs(b);
      });
      const std::pair way(static_cast<int>(lead - distance.begin()), *lead > 0);
      const bool is_known = std::count(pursued.begin(), pursued.end(), way) > 0;
      if (is_known && from.value < std::max(best_.value, ridge_.value)) continue;
      pursued.push_back(way);
      trace(from, way.first, way.second ? 1 : -1, true);
    }
  }

  // Returns whether that led to a higher peak.
  bool trace_profiles() {
    const double before = best_.value;
    const bool is_inside = best_.converged && !best_.has_edge();
    const Peak top = best_.converged ? best_ : ridge_;
    if (top.value == -kInf) return false;
    for (int j = 0; j < objective_.size(); ++j) {
      if (is_held(j) || !objective_.axis(j).may_have_peaks) continue;
      const Peak from =
          is_inside ? top : maximize(objective_, top.origin, held_ | only(j), kTrialPeak);
      for (double side : {-1.0, 1.0}) trace(from, j, side, false);
    }
    return best_.value > before + kSameHeight;
  }

  Maximum result() {
    // A climb may have been cut short of a peak that no ridge led to.
    if (ridge_.value > best_.value + kSameHeight && !ridge_.wall && is_in_range(ridge_.z)) {
      const Peak from = ridge_;
      Peak further = maximize(objective_, from.z, held_, kTrialPeak);
      further.origin = from.origin;
      record(further, from.z);
    }
    // Beside a spike only a true peak counts, and a ridge's height does not.
    if (is_unbounded()) {
      const bool has_peak = best_.converged && best_.idle.none();
      // Every threshold has its pole, so a ridge that leads away from it says more.
      if (!has_peak && is_pole_beside_ridge()) return ridge_;
      Maximum found = has_peak && landscape_.allows_peak_beside_spike() ? best_ : Maximum(spike_);
      found.is_unbounded = true;
      return found;
    }
    return best_.converged && best_.value >= ridge_.value - kSameHeight ? best_ : ridge_;
  }

  bool is_pole_beside_ridge() {
    if (ridge_.value == -kInf || !objective_.is_on_pole(spike_.z)) return false;
    const Vector distance = heading(objective_, ridge_);
    for (int j = 0; j < objective_.size(); ++j) {
      if (distance[j] != 0 && objective_.axis(j).meets_data(-distance[j])) return true;
    }
    return false;
  }

  static bool is_lower(const Peak& a, const Peak& b) { return a.value < b.value; }

  // The number of free axes along which there may be further peaks.
  int dimensions() const {
    int count = 0;
    for (int j = 0; j < objective_.size(); ++j)
      count += !is_held(j) && objective_.axis(j).may_have_peaks ? 1 : 0;
    return count;
  }

  // The usable ones of `count` guesses, with the highest first.
  std::vector<Vector> ranked_guesses(size_t count) {
    Cloud guesses;
    for (const Vector& z : landscape_.guesses(count)) guesses.add(anchored(z));
    Numbers values(count);
    objective_.values(guesses.columns(), count, values.data());
    for (double& value : values) value = std::isfinite(value) ? value : -kInf;
    std::vector<size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return values[a] > values[b]; });
    std::vector<Vector> ranked;
    for (size_t i : order) {
      if (ranked.empty() || values[i] > -kInf) ranked.push_back(guesses.point(i));
    }
    return ranked;
  }

  bool is_held(int j) const { return held_[j]; }

  Vector anchored(Vector z) const {
    for (int j = 0; j < objective_.size(); ++j) {
      if (is_held(j)) z[j] = anchor_[j];
    }
    return z;
  }

  // A spike may lie beyond a valley that no climb crosses.
  void look_for_spike(const Vector& guess) {
    for (const Vector& from : {best_.converged ? best_.z : ridge_.z, guess}) {
      if (is_surely_unbounded_ || held_.any()) return;
      const std::optional<Landscape::Spike> spike = landscape_.spike_near(from);
      is_surely_unbounded_ = spike && objective_.is_valid(spike->z);
      if (!is_surely_unbounded_) continue;
      Peak end;
      end.origin = spike->from;
      end.z = spike->z;
      end.value = spike->value;
      record_spike(end);
    }
  }

  bool is_in_range(const Vector& z) const {
    for (int j = 0; j < objective_.size(); ++j) {
      if (objective_.is_log(j) && std::abs(z[j]) > kLogOverflow) return false;
    }
    return true;
  }

  // Takes in the end of a climb that began at `start`, which is valid.
  void record(const Peak& end, const Vector& start) {
    if (!std::isfinite(end.value)) return;
    if (end.converged) return record_peak(end, start);
    if (is_true_spike(end.z)) {
      record_spike(end);
    } else if (const std::optional<Maximum> edge = settle_on_edge(objective_, end, kTrialPeak)) {
      record_peak(*edge, start);
    } else if (record_ridge(end, start)) {
      unfinished_.push_back(end);
    }
  }

  // Rounding error can look like a spike, and a true one is full of it.
  bool is_true_spike(const Vector& z) {
    if (!landscape_.is_spike(z)) return false;
    return is_surely_unbounded_ || rounding_noise(objective_, z) < kTolerableNoise ||
           landscape_.spike_near(z);
  }

  void record_spike(const Peak& end) {
    if (end.value > spike_.value && objective_.is_valid(end.z)) spike_ = end;
  }

  // A climb may also stall on a spike that is far too low to matter.
  bool is_unbounded() const {
    return is_surely_unbounded_ || spike_.value > std::max(best_.value, ridge_.value);
  }

  void record_peak(Maximum peak, const Vector& start) {
    const auto is_same = [&](double height) {
      return std::abs(height - peak.value) < 100 * kSameHeight;
    };
    if (std::none_of(heights_.begin(), heights_.end(), is_same)) heights_.push_back(peak.value);
    if (peak.value < best_.value + kSameHeight) return;
    if (rounding_noise(objective_, peak.z) > kTolerableNoise) return;
    if (!objective_.is_valid(peak.z)) return record_wall(start, peak.z);
    peak.move_to(maximize(objective_, peak.z, peak.held, kExactPeak));
    if (!peak.converged) {
      record_ridge(peak, start);
      return;
    }
    best_ = peak;
    if (const std::optional<Vector> inside = higher_beside_edge(objective_, peak))
      climb_from(*inside);
  }

  // Returns whether the point is worth going on from.
  bool record_ridge(Peak end, const Vector& start) {
    end.converged = false;
    if (end.value <= std::max(best_.value, ridge_.value)) return true;
    const double noise = rounding_noise(objective_, end.z);
    if (noise > kTolerableNoise + 1e-12 * std::abs(end.value)) {
      if (end.origin == start) return false;
      Peak earlier = climb(objective_, end.origin, held_, kNoStep);
      earlier.origin = start;
      record_ridge(earlier, start);
      return false;
    }
    if (!objective_.is_valid(end.z)) {
      record_wall(start, end.z);
      return false;
    }
    end.value -= 10 * noise;
    if (end.value > ridge_.value) ridge_ = end;
    return true;
  }

  // The highest point on the wall between two points, beyond which none is valid.
  void record_wall(const Vector& inside, const Vector& outside) {
    constexpr int kMostWalls = 6;
    if (++walls_ > kMostWalls) return;
    const std::optional<Wall> wall = find_wall(objective_, inside, outside);
    if (!wall) return;
    Maximum top = climb_along(objective_, *wall, held_, kTrialPeak);
    top.converged = false;
    top.wall = wall;
    if (top.value > ridge_.value) ridge_ = top;
  }

  // Follows coordinate j's profile towards `side`, in growing steps, and climbs each hill on it.
  // With `uphill_only` it stops at the first.
  void trace(const Peak& from, int j, double side, bool uphill_only) {
    constexpr int kMostSteps = 40, kMostRetreats = 3;
    constexpr double kGrowth = 1.4, kLevelRise = 1e-7;
    if (is_held(j) || !std::isfinite(from.z[j]) || from.value == -kInf) return;
    Ridge ridge(objective_, from, j, held_);
    double step = 0.5;
    if (objective_.has_units(j) && from.converged && !from.holds(j)) {
      step *= std::sqrt(Cholesky(from.information).inverse()[j][j]);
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
        Peak hill = maximize(objective_, last.z, held_, kTrialPeak);
        if (!hill.converged) hill.origin = from.origin;
        record(hill, from.z);
        if (uphill_only) return;
      }
      rising = rise >= -kLevelRise;
      if (next.value < best_.value - kDeepestValley && !rising) return;
      next.origin = std::abs(rise) > 0.01 || i == 0 ? last.z : last.origin;
      if (i == 0 && uphill_only && std::abs(rise) <= 0.01) next.origin = from.origin;
      last = next;
      if (std::abs(rise) <= kLevelRise || (rising && landscape_.is_spike(last.z))) break;
      step *= kGrowth;
    }
    if (!rising) return;
    last.converged = false;
    last.held.reset(j);
    const size_t waiting = unfinished_.size();
    record(last, from.z);
    unfinished_.resize(waiting);  // This ridge has been followed to its end.
  }

  Objective& objective_;
  Landscape& landscape_;
  Mask held_;
  Vector anchor_;
  Maximum best_;   // the highest peak, inside the ranges or on an edge
  Maximum ridge_;  // the highest point that is no peak and no spike
  Peak spike_;
  bool is_surely_unbounded_ = false;
  Numbers heights_;  // of the different peaks
  std::vector<Peak> unfinished_;
  int walls_ = 0;
};

}  // namespace

Maximum search(Objective& objective, Landscape& landscape, const Vector* extra_start) {
  Search search(objective, landscape, {}, {});
  if (const std::optional<Vector> guess = landscape.first_guess()) search.climb_from(*guess);
  search.climb_from_guesses();
  if (extra_start != nullptr) search.climb_from(objective.start_at(*extra_start));
  return search.finish();
}

Maximum search_across(Objective& objective, Landscape& landscape, const Vector& z, int j) {
  Search search(objective, landscape, only(j), z);
  search.climb_from(z);
  search.climb_from_guesses();
  return search.finish();
}

}  // namespace ordlife
