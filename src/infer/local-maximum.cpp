#include "infer/local-maximum.h"

#include "infer/starts.h"

namespace ordlife {
namespace {

bool falls_away(Target& target, const Peak& peak, int j, double step) {
  const double eta = target.transform(j).to_link(peak.z[j]), here = target.value(peak.z);
  for (double side : {-1.0, 1.0}) {
    Vector probe = peak.z;
    probe[j] = target.transform(j).from_link(eta + side * step * std::max(1.0, std::abs(eta)));
    if (std::isfinite(probe[j]) && target.value(probe) > here) return false;
  }
  return true;
}

// The likelihood has a kink where the top of the support passes a censored unit's upper bound.
double nearest_kink(const Target& target, double eta) {
  double nearest = kInf;
  const auto consider = [&](double x) {
    if (std::abs(std::log(x) - eta) < std::abs(nearest - eta)) nearest = std::log(x);
  };
  for (double upper : target.rows().block(kInterval).data[1]) consider(upper);
  for (double x : target.rows().block(kPoint).data[0]) {
    if (x > target.rows().reached()) consider(x);
  }
  return nearest;
}

template <class Search>
Peak pinned(Target& target, Vector z, int j, double at, double probe, Search&& search) {
  z[j] = at;
  Peak peak = search(z);
  peak.converged = peak.converged && falls_away(target, peak, j, probe);
  return peak;
}

Peak over_support(Target& target, const Vector& z, unsigned held, Effort effort) {
  const int j = target.model().support_coordinate();
  if (j < 0 || (held >> j & 1U) != 0) return climb(target, z, held, effort);
  const auto search = [&](const Vector& at) { return climb(target, at, held | 1U << j, effort); };
  Peak best;
  if (target.goal() == Goal::Likelihood) {
    best = pinned(target, z, j, -kInf, 1e-11, search);
    // Only judged ranks can make the likelihood rise again further out.
    if (best.converged && target.rows().block(kImperfect).size == 0) return best;
    if (target.transform(j).high < kInf)
      keep_better(best, pinned(target, z, j, kInf, 1e-11, search));
  }
  const Peak inside = climb(target, z, held, effort);
  keep_better(best, inside);
  const Transform& map = target.transform(j);
  const double kink = map.from_link(nearest_kink(target, map.to_link(inside.z[j])));
  if (std::isfinite(kink)) keep_better(best, pinned(target, inside.z, j, kink, 1e-9, search));
  return best;
}

}  // namespace

Peak maximize(Target& target, Vector start, unsigned held, Effort effort) {
  Peak best = over_support(target, start, held, effort);
  if (best.value == -kInf) {
    start = scan_coordinates(target, start, held);
    best = over_support(target, start, held, effort);
  }
  const int rho = target.model().rho_coordinate();
  if (rho < 0 || (held >> rho & 1U) != 0 || target.goal() != Goal::Likelihood) return best;
  for (double end : {-kInf, kInf}) {
    keep_better(best, pinned(target, start, rho, end, 1e-6, [&](const Vector& at) {
                  return over_support(target, at, held | 1U << rho, effort);
                }));
  }
  return best;
}

void keep_better(Peak& best, const Peak& other) {
  const double margin = best.converged == other.converged ? 0 : best.converged ? 1e-7 : -1e-7;
  if (other.value > best.value + margin) best = other;
}

// Steps are small parts of each coordinate's own width. Noise shows on both sides of the point,
// whereas a sharp bend nearby shows on one.
double rounding_noise(Target& target, const Vector& z) {
  if (!target.model().family->formula && target.size() < 3) return 0;
  const int size = target.size();
  Expansion at;
  target.expand(z, at);
  Vector direction{};
  double bend = 0, slope = 0;
  for (int j = 0; j < size; ++j) {
    const double width = 1 / std::sqrt(std::abs(at.hessian[j][j]));
    const bool is_smooth = std::isfinite(z[j] + at.gradient[j] + at.hessian[j][j]) &&
                           j != target.model().support_coordinate();
    if (!is_smooth) continue;
    direction[j] = (target.has_units(j) && width < kInf ? width : std::min(width, 1.0)) / (j + 1);
    slope += direction[j] * at.gradient[j];
    for (int k = 0; k <= j; ++k) {
      if (direction[k] != 0)
        bend += (k < j ? 2 : 1) * direction[j] * direction[k] * at.hessian[j][k];
    }
  }
  const auto miss = [&](double step) {
    Vector moved = z;
    for (int j = 0; j < size; ++j) moved[j] += step * direction[j];
    return std::abs(target.value(moved) - at.value - step * (slope + step * bend / 2));
  };
  double noise = 0;
  for (double step : {1e-5, 3e-3}) noise += std::fmin(miss(step), miss(-step));
  return std::isnan(noise) ? kInf : noise;
}

}  // namespace ordlife
