#include "infer/profile.h"

#include "infer/starts.h"
#include "math/linear.h"
#include "math/roots.h"
#include "optimize/search.h"
#include "optimize/wall.h"

namespace ordlife {
namespace {

constexpr double kOnCutoff = 1e-4;

// Whether a profile asks at each point if the formula is a distribution there.
enum class Walls { Ignored, Watched };

// One side of a profile likelihood, as the root of the deviance less its cutoff.
class Profile {
 public:
  Profile(ModelObjective& objective, const Maximum& top, int j, double cutoff, Walls walls)
      : objective_(objective),
        top_(top),
        j_(j),
        cutoff_(cutoff),
        walls_(walls),
        ridge_(std::in_place, objective, top, j) {}

  double operator()(double z) {
    last_ = ridge_->crest(z, kProfilePeak);
    if (!last_.converged && excess(last_) > 0) {
      const Vector start = scan_coordinates(objective_, ridge_->predict(z), held());
      keep_better(last_, maximize(objective_, start, held(), kProfilePeak));
    }
    // Where the formula is no distribution, nothing is likely.
    is_beyond_wall_ = walls_ == Walls::Watched && !keep_within_walls();
    return is_beyond_wall_ ? cutoff_ : excess(last_);
  }

  bool is_beyond_wall() const { return is_beyond_wall_; }
  bool is_distribution() { return gives_distribution(objective_, last_.z); }

  // Whether the last value came from the model, and not from the limits of the arithmetic.
  bool is_sound() {
    constexpr double kTolerableNoise = 1e-3, kNearOverflow = 600;
    if (last_.value == -kInf) return false;
    if (is_beyond_wall_) return true;
    for (int k = 0; k < objective_.size() && !last_.converged; ++k) {
      const bool is_level = (last_.level >> k & 1U) != 0;
      if (objective_.is_log(k) && !is_level && std::abs(last_.z[k]) > kNearOverflow) return false;
    }
    return rounding_noise(objective_, last_.z) < kTolerableNoise;
  }

  // If another ridge passes within the cutoff at z, this moves to it.
  bool change_ridge(double z) {
    const Model& model = objective_.model();
    const Vector crest = ridge_->predict(z);
    // Beside a spike the highest ridge is no guide, so only the neighbourhood is searched.
    if (!has_one_peak(model) && !top_.is_unbounded && objective_.size() > 1) {
      const Maximum highest = search_across(objective_, crest, j_);
      return !highest.is_unbounded && move_to(highest);
    }
    for (int k = 0; k < objective_.size(); ++k) {
      if (k == j_ || !objective_.is_log(k)) continue;
      for (double step : {-1.5, 1.5}) {
        Vector start = crest;
        start[k] += step;
        const Peak peak = maximize(objective_, start, held(), kQuickPeak);
        if (peak.converged && move_to(peak)) return true;
      }
    }
    return false;
  }

 private:
  // Moves a crest that lies beyond a wall back to it, if the other coordinates can do that.
  bool keep_within_walls() {
    if (is_distribution()) return true;
    Vector inside = top_.z;
    inside[j_] = last_.z[j_];
    if (!gives_distribution(objective_, inside)) return false;
    const std::optional<Wall> wall = find_wall(objective_, inside, last_.z);
    if (wall) last_ = climb_along(objective_, *wall, held(), kProfilePeak);
    return wall.has_value();
  }

  bool move_to(const Peak& crest) {
    if (excess(crest) > -kOnCutoff) return false;
    ridge_.emplace(objective_, crest, j_);
    return true;
  }

  unsigned held() const { return 1U << j_; }
  double excess(const Peak& crest) const {
    return std::sqrt(2 * std::clamp(top_.value - crest.value, 0.0, 1e6)) - cutoff_;
  }

  ModelObjective& objective_;
  const Maximum& top_;
  int j_;
  double cutoff_;
  Walls walls_;
  std::optional<Ridge> ridge_;
  Peak last_;
  bool is_beyond_wall_ = false;
};

// The coordinate from which to walk: the maximum's, or on an edge one where the profile still is
// as high.
double first_coordinate(ModelObjective& objective, const Maximum& top, int j, double side) {
  constexpr double kBesideBound = 30, kBeforeEffect = 12;
  if (!std::isfinite(top.z[j])) return -kBesideBound * side;
  if (!top.on_edge(j)) return top.z[j];
  const double effect = leave_edges(objective, top.z, ~(1U << j))[j];
  return effect == top.z[j] ? effect : effect - kBeforeEffect * side;
}

}  // namespace

Interval profile_interval(ModelObjective& objective, const Mle& mle, int j, double level) {
  constexpr int kMostWalks = 8;
  constexpr double kClearOfWall = 1e-3;  // in steps
  const Maximum& top = mle.peak;
  const Transform& map = objective.transform(j);
  const double cutoff = normal_quantile((1 + level) / 2);
  const double se = std::sqrt(Cholesky(top.information, objective.size()).inverse()[j][j]);
  const double step = objective.has_units(j) ? cutoff * se : std::min(cutoff * se, 1.0);
  const double reach = objective.has_units(j) ? 1e8 * se : map.bounded() ? 60 : 700;

  const auto walk_to_end = [&](Profile& profile, double side) {
    Probe from{first_coordinate(objective, top, j, side), -cutoff};
    for (int walk = 0; walk < kMostWalks; ++walk) {
      const std::optional<double> root =
          walk_to_root(profile, from, side * step, reach, 1e-10 * step);
      if (!root) break;
      // A long step may lose the ridge, or overflow. Then the profile jumps, and does not cross.
      const double beyond = *root + 1e-6 * side * step;
      from = {beyond, profile(beyond)};
      if (from.value < -kOnCutoff) continue;
      if (!profile.is_sound()) break;
      // At a wall the ridge in hand is still high, so another is sought well beyond it.
      const double next = profile.is_beyond_wall() ? *root + kClearOfWall * side * step : *root;
      if (!profile.change_ridge(next)) return *root;
      from = {next, profile(next)};
    }
    return side * kInf;
  };
  const auto end = [&](double side) {
    const unsigned at_this_end = (side < 0 ? top.at_lowest : top.at_highest) | top.idle;
    if (top.z[j] == side * kInf || (at_this_end >> j & 1U) != 0) return side * kInf;
    // Watching for walls costs more than the profile itself, and few formulas have any.
    Profile unwatched(objective, top, j, cutoff, Walls::Ignored);
    const double z = walk_to_end(unwatched, side);
    if (!objective.model().family->formula) return z;
    if (std::isfinite(z) && unwatched.is_distribution()) return z;
    Profile watched(objective, top, j, cutoff, Walls::Watched);
    return walk_to_end(watched, side);
  };
  return {map.value(end(-1)), map.value(end(1))};
}

}  // namespace ordlife
