#include "infer/mle.h"

#include "infer/starts.h"
#include "math/failure.h"
#include "math/linear.h"
#include "math/roots.h"
#include "math/threads.h"

namespace ordlife {
namespace {

std::string explain_no_mle(const Target& target, const Peak& peak) {
  const Rows& rows = target.rows();
  const bool none_failed =
      rows.failures() == 0 && rows.block(kInterval).size == 0 && !rows.block(kPoint).uses(kCdf);
  return "The likelihood has no maximum: it does not fall as " + describe_escape(target, peak) +
         (none_failed ? ", because no unit failed"
                      : ". The data have too few distinct failures for this family, or one of its "
                        "limits fits them better") +
         ". Fix a parameter, choose a simpler family, or use fit_bayes() with proper priors.";
}

// The likelihood maximised over the other coordinates. Each search starts from the nearest
// solution inside it, so that the profile stays on the ridge that leads from the maximum.
class Profile {
 public:
  Profile(Target& target, const Peak& top, int j) : target_(target), j_(j), top_(top) {
    solved_.push_back(start_at(target, target.to_link(top.z)));
    solved_[0][j] =
        std::clamp(top.z[j], -30.0 - std::abs(solved_[0][j]), 30 + std::abs(solved_[0][j]));
  }

  // The square root of twice the fall in the log-likelihood.
  double root_deviance(double z) {
    check_interrupt();
    const Vector start = nearest_solution(z);
    Peak peak = maximize(target_, start, 1U << j_, 1e-12);
    if (!peak.converged) {
      const Peak again =
          maximize(target_, scan_coordinates(target_, start, 1U << j_), 1U << j_, 1e-12);
      if (again.value > peak.value) peak = again;
    }
    if (peak.converged) remember(peak);
    return std::sqrt(2 * std::clamp(top_.value - peak.value, 0.0, 1e6));
  }

  // A small sample may have a second ridge. If one passes within `cutoff` at z, this moves to it.
  bool change_ridge(double z, double cutoff) {
    for (int k = 0; k < target_.size(); ++k) {
      if (k == j_ || target_.has_units(k) || target_.transform(k).bounded()) continue;
      for (double step : {-1.5, 1.5}) {
        Vector start = nearest_solution(z);
        start[k] += step;
        const Peak peak = maximize(target_, start, 1U << j_, kQuickPeak);
        if (!peak.converged || 2 * (top_.value - peak.value) > square(cutoff) - 1e-4) continue;
        solved_.clear();
        remember(peak);
        return true;
      }
    }
    return false;
  }

 private:
  Vector nearest_solution(double z) const {
    Vector start = solved_[0];
    for (const Vector& known : solved_) {
      if (std::abs(known[j_] - z) < std::abs(start[j_] - z)) start = known;
    }
    start[j_] = z;
    return start;
  }

  void remember(const Peak& peak) {
    solved_.push_back(start_at(target_, target_.to_link(peak.z)));
    solved_.back()[j_] = peak.z[j_];
  }

  Target& target_;
  int j_;
  const Peak& top_;
  std::vector<Vector> solved_;
};

}  // namespace

Mle::Mle(const Target& target, const Peak& top) : peak(top), link(target.to_link(top.z)) {
  const int size = target.size();
  const Cholesky factor(Cholesky(top.information, size).inverse(), size);
  for (int j = 0; j < size; ++j) {
    const Transform& map = target.transform(j);
    const double slope = map.bounded() ? std::exp(map.log_squeeze_slope(top.z[j], map.low)) : 1;
    for (int k = 0; k < size; ++k) root[j][k] = top.holds(j) ? 0 : slope * factor.lower()[j][k];
  }
}

Mle fit_mle(Target& target, const Vector* hint, double tolerance) {
  const Peak peak = find_maximum(target, hint, tolerance);
  check_arithmetic(target, peak);
  if (!peak.converged) throw Failure(Cause::NoMle, explain_no_mle(target, peak));
  for (int j = 0; j < target.size(); ++j) {
    if (target.transform(j).link == Transform::Log && !peak.holds(j) && std::abs(peak.z[j]) > 708) {
      throw Failure(Cause::Numerical,
                    "The estimate of `" + target.model().parameter(j).name + "` is exp(" +
                        format_number(peak.z[j]) +
                        "), which a double cannot hold. Change the data's units.");
    }
  }
  return {target, peak};
}

Interval profile_interval(Target& target, const Mle& mle, int j, double level) {
  const Transform& map = target.transform(j);
  const double cutoff = normal_quantile((1 + level) / 2), centre = mle.peak.z[j];
  const double se = std::sqrt(Cholesky(mle.peak.information, target.size()).inverse()[j][j]);
  const double step = target.has_units(j) ? cutoff * se : std::min(cutoff * se, 1.0);
  const double reach = target.has_units(j) ? 1e8 * se : map.bounded() ? 60 : 700;
  const auto end = [&](double side) {
    if (centre == side * kInf) return map.value(centre);
    Profile profile(target, mle.peak, j);
    const auto excess = [&](double z) { return profile.root_deviance(z) - cutoff; };
    const Probe start{std::isfinite(centre) ? centre : -30 * side, -cutoff};
    const auto walk = [&](Probe from) {
      return walk_to_root(excess, from, side * step, reach, 1e-10 * step);
    };
    std::optional<double> root = walk(start);
    if (root && profile.change_ridge(*root, cutoff)) root = walk({*root, excess(*root)});
    return map.value(root.value_or(side * kInf));
  };
  return {end(-1), end(1)};
}

}  // namespace ordlife
