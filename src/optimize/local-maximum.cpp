#include "optimize/local-maximum.h"

#include "math/threads.h"

namespace ordlife {
namespace {

// The objective where coordinate j's link has moved by a small share of its size.
double value_beside(Objective& objective, Vector z, int j, double share) {
  const double eta = objective.transform(j).to_link(z[j]);
  const double least = objective.axis(j).meets_data() ? objective.length_beside_data(j) : 1;
  z[j] = objective.transform(j).from_link(eta + share * std::max(least, std::abs(eta)));
  return std::isfinite(z[j]) ? objective.value(z) : -kInf;
}

bool falls_away(Objective& objective, const Peak& peak, int j, double step) {
  const double here = objective.value(peak.z);
  return !(value_beside(objective, peak.z, j, -step) > here) &&
         !(value_beside(objective, peak.z, j, step) > here);
}

// Whether the value on the data is a limit. Beside a pole or a zero of the density, it only shows
// where rounding stopped, and each tenfold step inwards changes it as much as the last.
bool is_limit(Objective& objective, const Peak& peak, int j, double side) {
  constexpr double kNear = 1e-13, kFar = 1e-11, kNoChange = 1e-7, kMuchLess = 0.1;
  if (peak.value == -kInf || objective.has_limit_on_data(peak.z, j)) return true;
  const double near = value_beside(objective, peak.z, j, -side * kNear);
  const double change = std::abs(objective.value(peak.z) - near);
  return !(near > -kInf) || change < kNoChange ||
         change < kMuchLess * std::abs(near - value_beside(objective, peak.z, j, -side * kFar));
}

double nearest_kink(const Objective& objective, double eta) {
  double nearest = kInf;
  for (double kink : objective.kinks()) {
    if (std::abs(kink - eta) < std::abs(nearest - eta)) nearest = kink;
  }
  return nearest;
}

// Climbs with each of the first `axes` free, and then pinned wherever a peak would not be smooth.
Peak climb_with_ends(Objective& objective, const Vector& z, const Mask& held, Effort effort,
                     int axes) {
  // How far from a pinned link the objective must be seen to fall. It falls steeply from the data.
  constexpr double kProbeAtEnd = 1e-6, kProbeAtData = 1e-11, kProbeAtKink = 1e-9;
  const auto is_smooth = [&](int j) {
    return held[j] ||
           (objective.axis(j).ends != Axis::Ends::Attained && !objective.axis(j).meets_data());
  };
  int j = axes - 1;
  while (j >= 0 && is_smooth(j)) --j;
  if (j < 0) return climb(objective, z, held, effort);

  const Axis& axis = objective.axis(j);
  const auto pinned = [&](Vector start, double at, double probe) {
    start[j] = at;
    Peak peak = climb_with_ends(objective, start, held | only(j), effort, j);
    peak.converged = peak.converged && falls_away(objective, peak, j, probe);
    return peak;
  };
  Peak best;
  for (double side : {-1.0, 1.0}) {
    if (!axis.attains(side)) continue;
    const bool is_on_data = axis.meets_data(side);
    Peak end = pinned(z, side * kInf, is_on_data ? kProbeAtData : kProbeAtEnd);
    if (side < 0 && end.converged && axis.is_highest_at_start) return end;
    if (is_on_data && !is_limit(objective, end, j, side)) continue;
    if (best.value == -kInf) {
      best = end;
    } else {
      keep_better(best, end);
    }
  }
  const Peak inside = climb_with_ends(objective, z, held, effort, j);
  if (best.value == -kInf) {
    best = inside;
  } else {
    keep_better(best, inside);
  }
  if (axis.meets_data()) {
    const double kink =
        axis.transform.from_link(nearest_kink(objective, axis.transform.to_link(inside.z[j])));
    if (std::isfinite(kink)) keep_better(best, pinned(inside.z, kink, kProbeAtKink));
  }
  return best;
}

// The barrier method: a penalty holds each climb off the barrier, and shrinks from one to the next.
Peak climb_to_barrier(Objective& objective, Vector z, const Mask& held) {
  constexpr Effort kOneStage{1e-12, 200};
  constexpr int kStages = 10;
  Peak peak;
  for (int stage = 0; stage < kStages; ++stage) {
    objective.set_barrier_weight(std::pow(0.1, stage));
    peak = climb_with_ends(objective, z, held, kOneStage, objective.size());
    if (peak.value > -kInf) z = peak.z;
  }
  objective.set_barrier_weight(0);
  if (peak.value > -kInf) peak.value = objective.value(peak.z);
  return peak;
}

// How far an end of the support lies from the data, in their spread. At the first of these it makes
// no difference that a climb can see, and at the second the data have lost half their digits to it.
constexpr double kLostEnd = 1e4, kSwampingEnd = 1e8;

double remoteness_of_end(const Objective& objective, const Vector& z, const Mask& held) {
  double furthest = 0;
  for (int j = 0; j < objective.size(); ++j) {
    const Axis& axis = objective.axis(j);
    const Transform& map = axis.transform;
    if (held[j] || !axis.meets_data() || map.link != Transform::Identity) continue;
    const double gap = std::abs(map.to_link(z[j]) - (axis.stops_at_data ? map.high : map.low));
    if (std::isinf(map.high - map.low)) furthest = std::max(furthest, gap / objective.spread());
  }
  return furthest;
}

}  // namespace

Peak maximize(Objective& objective, const Vector& start, const Mask& held, Effort effort) {
  Peak best = climb_with_ends(objective, start, held, effort, objective.size());
  if (best.value == -kInf) {
    best = climb_with_ends(objective, scan_coordinates(objective, start, held), held, effort,
                           objective.size());
  }
  if (best.value > -kInf && !best.converged && objective.is_at_barrier(best.z))
    keep_better(best, climb_to_barrier(objective, best.z, held));
  best.converged = best.converged && remoteness_of_end(objective, best.z, best.held) < kLostEnd;
  return best;
}

Vector scan_coordinates(Objective& objective, Vector z, const Mask& held) {
  constexpr int kSweeps = 2, kTrials = 24;
  const double spread = objective.spread();
  double best = std::fmax(objective.value(z), -kInf);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (int j = 0; j < objective.size(); ++j) {
      if (held[j]) continue;
      check_interrupt();
      Vector trial = z;
      const double centre = z[j], unit = objective.has_units(j) ? spread : 1;
      for (int k = 0; k < kTrials; ++k) {
        trial[j] = centre + std::ldexp(k % 2 == 0 ? unit : -unit, k / 2 - 1);
        if (const double value = objective.value(trial); value > best) {
          best = value;
          z = trial;
        }
      }
    }
  }
  return z;
}

void keep_better(Peak& best, const Peak& other) {
  constexpr double kClearly = 1e-7;
  const double margin = best.converged == other.converged ? 0
                        : best.converged                  ? kClearly
                                                          : -kClearly;
  if (other.value > best.value + margin) best = other;
}

// Steps are small parts of each coordinate's own width. Noise shows on both sides of the point,
// whereas a sharp bend nearby shows on one.
double rounding_noise(Objective& objective, const Vector& z) {
  if (!objective.may_cancel() || objective.is_at_barrier(z)) return 0;
  if (remoteness_of_end(objective, z, {}) > kSwampingEnd) return kInf;
  const int size = objective.size();
  Expansion at;
  objective.expand(z, Derivatives::Second, at);
  Vector direction(size);
  double bend = 0, slope = 0;
  for (int j = 0; j < size; ++j) {
    const double width = 1 / std::sqrt(std::abs(at.hessian[j][j]));
    const bool is_smooth =
        std::isfinite(z[j] + at.gradient[j] + at.hessian[j][j]) && !objective.axis(j).meets_data();
    if (!is_smooth) continue;
    direction[j] =
        (objective.has_units(j) && width < kInf ? width : std::min(width, 1.0)) / (j + 1);
    slope += direction[j] * at.gradient[j];
    for (int k = 0; k <= j; ++k) {
      if (direction[k] != 0)
        bend += (k < j ? 2 : 1) * direction[j] * direction[k] * at.hessian[j][k];
    }
  }
  const auto miss = [&](double step) {
    Vector moved = z;
    for (int j = 0; j < size; ++j) moved[j] += step * direction[j];
    return std::abs(objective.value(moved) - at.value - step * (slope + step * bend / 2));
  };
  double noise = 0;
  for (double step : {1e-5, 3e-3}) noise += std::fmin(miss(step), miss(-step));
  return std::isnan(noise) ? kInf : noise;
}

}  // namespace ordlife
