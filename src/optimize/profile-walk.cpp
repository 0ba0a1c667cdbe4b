#include "optimize/profile-walk.h"

#include <algorithm>
#include <cmath>

#include "math/roots.h"
#include "optimize/search.h"

namespace ordlife {

namespace {

constexpr double kOnCutoff = 1e-4;

// Whether a profile asks at each point if the objective is valid there.
enum class Walls : std::uint8_t { Ignored, Watched };

// One side of a profile, as the root of the deviance less its cutoff.
class Profile {
 public:
  Profile(const ProfileWalk& walk, double cutoff, Walls walls)
      : walk_(walk),
        objective_(walk.objective),
        j_(walk.coordinate),
        cutoff_(cutoff),
        walls_(walls),
        ridge_(std::in_place, objective_, walk.top, j_) {}

  double operator()(double z) {
    last_ = ridge_->crest(z, kProfilePeak);
    if (!last_.converged && excess(last_) > 0) {
      const Vector start = scan_coordinates(objective_, ridge_->predict(z), only(j_));
      keep_better(last_, maximize(objective_, start, only(j_), kProfilePeak));
    }
    // The profile is that of the proper peak. A step that reaches a pole has gone too far.
    is_on_pole_ = !last_.converged && last_.value > -kInf && objective_.is_on_pole(last_.z);
    if (is_on_pole_) return cutoff_;
    // Beyond a wall nothing is likely.
    is_beyond_wall_ = walls_ == Walls::Watched && !keep_within_walls();
    return is_beyond_wall_ ? cutoff_ : excess(last_);
  }

  const Peak& last_crest() const { return last_; }
  bool is_beyond_wall() const { return is_beyond_wall_; }
  bool is_valid() { return objective_.is_valid(last_.z); }

  // Whether the last value came from the model, and not from the limits of the arithmetic.
  bool is_sound() {
    constexpr double kTolerableNoise = 1e-3, kNearOverflow = 600;
    if (last_.value == -kInf || is_on_pole_) return false;
    if (is_beyond_wall_) return true;
    for (int k = 0; k < objective_.size() && !last_.converged; ++k) {
      if (objective_.is_log(k) && !last_.level[k] && std::abs(last_.z[k]) > kNearOverflow)
        return false;
    }
    if (!last_.converged && is_beside_unknown()) return false;
    return rounding_noise(objective_, last_.z) < kTolerableNoise;
  }

  // If another ridge passes within the cutoff at z, this moves to it.
  bool change_ridge(double z) {
    constexpr double kAside = 1.5;
    const Vector crest = ridge_->predict(z);
    if (walk_.landscape != nullptr) {
      const Maximum highest = search_across(objective_, *walk_.landscape, crest, j_);
      return !highest.is_unbounded && move_to(highest);
    }
    for (int k = 0; k < objective_.size(); ++k) {
      if (k == j_ || !objective_.is_log(k) || !objective_.axis(k).may_have_peaks) continue;
      for (double step : {-kAside, kAside}) {
        Vector start = crest;
        start[k] += step;
        const Peak peak = maximize(objective_, start, only(j_), kQuickPeak);
        if (peak.converged && move_to(peak)) return true;
      }
    }
    return false;
  }

 private:
  // A climb may have stopped short because the objective cannot be computed further on.
  bool is_beside_unknown() {
    constexpr double kAside = 0.5;
    for (int k = 0; k < objective_.size(); ++k) {
      if (k == j_ || !objective_.is_log(k)) continue;
      for (double step : {-kAside, kAside}) {
        Vector beside = last_.z;
        beside[k] += step;
        if (objective_.is_valid(beside) && std::isnan(objective_.value(beside))) return true;
      }
    }
    return false;
  }

  // Moves a crest that lies beyond a wall back to it, if the other coordinates can do that.
  bool keep_within_walls() {
    if (is_valid()) return true;
    Vector inside = walk_.top.z;
    inside[j_] = last_.z[j_];
    if (!objective_.is_valid(inside)) return false;
    const std::optional<Wall> wall = find_wall(objective_, inside, last_.z);
    if (wall) last_ = climb_along(objective_, *wall, only(j_), kProfilePeak);
    return wall.has_value();
  }

  bool move_to(const Peak& crest) {
    if (excess(crest) > -kOnCutoff) return false;
    ridge_.emplace(objective_, crest, j_);
    return true;
  }

  double excess(const Peak& crest) const {
    constexpr double kDeepest = 1e6;
    return std::sqrt(2 * std::clamp(walk_.top.value - walk_.height(crest), 0.0, kDeepest)) -
           cutoff_;
  }

  const ProfileWalk& walk_;
  Objective& objective_;
  int j_;
  double cutoff_;
  Walls walls_;
  std::optional<Ridge> ridge_;
  Peak last_;
  bool is_beyond_wall_ = false;
  bool is_on_pole_ = false;
};

// The coordinate from which to walk: the maximum's, or on an edge one where the profile still is
// as high.
double first_coordinate(const ProfileWalk& walk, double side) {
  constexpr double kBesideBound = 30, kBeforeEffect = 12;
  const int j = walk.coordinate;
  const double z = walk.top.z[j];
  if (!std::isfinite(z)) return -kBesideBound * side;
  if (!walk.top.on_edge(j)) return z;
  const double effect = leave_edges(walk.objective, walk.top.z, ~only(j))[j];
  return effect == z ? effect : effect - kBeforeEffect * side;
}

std::optional<ProfileEnd> walk_to_end(const ProfileWalk& walk, Profile& profile, double cutoff,
                                      double side) {
  constexpr int kMostWalks = 8;
  constexpr double kTolerance = 1e-10, kJustBeyond = 1e-6, kClearOfWall = 1e-3;  // in steps
  constexpr double kReachInErrors = 1e8, kReachOfBounded = 60, kReachOfLog = 700;
  const Axis& axis = walk.objective.axis(walk.coordinate);
  const double step = axis.has_units ? cutoff * walk.se : std::min(cutoff * walk.se, 1.0);
  const double reach = axis.has_units             ? kReachInErrors * walk.se
                       : axis.transform.bounded() ? kReachOfBounded
                                                  : kReachOfLog;

  Probe from{first_coordinate(walk, side), -cutoff};
  for (int turn = 0; turn < kMostWalks; ++turn) {
    const std::optional<double> root =
        walk_to_root(profile, from, side * step, reach, kTolerance * step);
    if (!root) break;
    const Peak crest = profile.last_crest();
    // A long step may lose the ridge, or overflow. Then the profile jumps, and does not cross.
    const double beyond = *root + kJustBeyond * side * step;
    from = {beyond, profile(beyond)};
    if (from.value < -kOnCutoff) continue;
    if (!profile.is_sound()) break;
    // At a wall the ridge in hand is still high, so another is sought well beyond it.
    const bool is_at_wall = profile.is_beyond_wall();
    const double next = is_at_wall ? *root + kClearOfWall * side * step : *root;
    if (!profile.change_ridge(next)) return ProfileEnd{*root, crest, is_at_wall};
    from = {next, profile(next)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<ProfileEnd> walk_profile(const ProfileWalk& walk, double cutoff, double side) {
  const Maximum& top = walk.top;
  const int j = walk.coordinate;
  if (top.z[j] == side * kInf || (side < 0 ? top.at_lowest : top.at_highest)[j] || top.idle[j])
    return std::nullopt;
  // Watching for walls costs more than the profile itself, and few objectives have any.
  Profile unwatched(walk, cutoff, Walls::Ignored);
  std::optional<ProfileEnd> end = walk_to_end(walk, unwatched, cutoff, side);
  if (!walk.may_have_walls || (end && unwatched.is_valid())) return end;
  Profile watched(walk, cutoff, Walls::Watched);
  return walk_to_end(walk, watched, cutoff, side);
}

}  // namespace ordlife
