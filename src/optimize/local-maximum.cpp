#include "optimize/local-maximum.h"

#include "infer/starts.h"

namespace ordlife {
namespace {

bool falls_away(ModelObjective& objective, const Peak& peak, int j, double step) {
  const double eta = objective.transform(j).to_link(peak.z[j]), here = objective.value(peak.z);
  for (double side : {-1.0, 1.0}) {
    Vector probe = peak.z;
    probe[j] = objective.transform(j).from_link(eta + side * step * std::max(1.0, std::abs(eta)));
    if (std::isfinite(probe[j]) && objective.value(probe) > here) return false;
  }
  return true;
}

// The likelihood has a kink where the top of the support passes a censored unit's upper bound.
double nearest_kink(const ModelObjective& objective, double eta) {
  double nearest = kInf;
  const auto consider = [&](double x) {
    if (std::abs(std::log(x) - eta) < std::abs(nearest - eta)) nearest = std::log(x);
  };
  for (double upper : objective.rows().block(kInterval).data[1]) consider(upper);
  for (double x : objective.rows().block(kPoint).data[0]) {
    if (x > objective.rows().reached()) consider(x);
  }
  return nearest;
}

template <class Search>
Peak pinned(ModelObjective& objective, Vector z, int j, double at, double probe, Search&& search) {
  z[j] = at;
  Peak peak = search(z);
  peak.converged = peak.converged && falls_away(objective, peak, j, probe);
  return peak;
}

Peak over_support(ModelObjective& objective, const Vector& z, unsigned held, Effort effort) {
  const int j = objective.model().support_coordinate();
  if (j < 0 || (held >> j & 1U) != 0) return climb(objective, z, held, effort);
  const auto search = [&](const Vector& at) {
    return climb(objective, at, held | 1U << j, effort);
  };
  Peak best;
  if (objective.goal() == Goal::Likelihood) {
    best = pinned(objective, z, j, -kInf, 1e-11, search);
    // Only judged ranks can make the likelihood rise again further out.
    if (best.converged && objective.rows().block(kImperfect).size == 0) return best;
    if (objective.transform(j).high < kInf)
      keep_better(best, pinned(objective, z, j, kInf, 1e-11, search));
  }
  const Peak inside = climb(objective, z, held, effort);
  keep_better(best, inside);
  const Transform& map = objective.transform(j);
  const double kink = map.from_link(nearest_kink(objective, map.to_link(inside.z[j])));
  if (std::isfinite(kink)) keep_better(best, pinned(objective, inside.z, j, kink, 1e-9, search));
  return best;
}

}  // namespace

Peak maximize(ModelObjective& objective, Vector start, unsigned held, Effort effort) {
  Peak best = over_support(objective, start, held, effort);
  if (best.value == -kInf) {
    start = scan_coordinates(objective, start, held);
    best = over_support(objective, start, held, effort);
  }
  const int rho = objective.model().rho_coordinate();
  if (rho < 0 || (held >> rho & 1U) != 0 || objective.goal() != Goal::Likelihood) return best;
  for (double end : {-kInf, kInf}) {
    keep_better(best, pinned(objective, start, rho, end, 1e-6, [&](const Vector& at) {
                  return over_support(objective, at, held | 1U << rho, effort);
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
double rounding_noise(ModelObjective& objective, const Vector& z) {
  if (!objective.model().family->formula && objective.size() < 3) return 0;
  const int size = objective.size();
  Expansion at;
  objective.expand(z, at);
  Vector direction{};
  double bend = 0, slope = 0;
  for (int j = 0; j < size; ++j) {
    const double width = 1 / std::sqrt(std::abs(at.hessian[j][j]));
    const bool is_smooth = std::isfinite(z[j] + at.gradient[j] + at.hessian[j][j]) &&
                           j != objective.model().support_coordinate();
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
