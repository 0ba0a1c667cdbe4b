#include "infer/starts.h"

#include <algorithm>

#include "math/random.h"

namespace ordlife {
namespace {

Numbers guesses(Domain domain, const Sketch& data, bool logged) {
  const double log_sd = std::log(data.sd);
  if (domain == Domain::Unit) return {0.2, 0.5, 0.9};
  if (domain == Domain::Real) return {0.1, -1, 1, data.mean};
  if (!logged) return {0, -1.5, 1.5, log_sd, -log_sd};
  return {0, -1.5, 1.5, -log_sd, data.mean, -data.mean, -data.max};
}

}  // namespace

Vector start_at(const Target& target, const Vector& link) {
  Vector z = target.from_link(link);
  for (int j = 0; j < target.size(); ++j) {
    if (!std::isfinite(z[j])) z[j] = j == target.model().support_coordinate() ? -3 : 0;
  }
  return z;
}

Vector scan_coordinates(Target& target, Vector z, unsigned held) {
  const double spread = target.rows().sketch(*target.model().family).sd;
  double best = std::fmax(target.value(z), -kInf);
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int j = 0; j < target.size(); ++j) {
      if ((held >> j & 1U) != 0) continue;
      Vector trial = z;
      const double centre = z[j], unit = target.has_units(j) ? spread : 1;
      for (int k = 0; k < 24; ++k) {
        trial[j] = centre + std::ldexp(k % 2 == 0 ? unit : -unit, k / 2 - 1);
        if (const double value = target.value(trial); value > best) {
          best = value;
          z = trial;
        }
      }
    }
  }
  return z;
}

std::vector<Vector> lattice_starts(Target& target) {
  constexpr size_t kMostPoints = 1500, kKept = 8;
  const Model& model = target.model();
  const Sketch data = target.rows().sketch(*model.family);
  std::vector<Numbers> options;
  size_t points = 1;
  for (int j = 0; j < model.size(); ++j) {
    options.push_back(guesses(model.parameter(j).domain, data, model.family->lowest >= 0));
    points *= options.back().size();
  }
  Random random{Seed(0)};
  std::vector<std::pair<double, Vector>> ranked;
  for (size_t i = 0; i < std::min(points, kMostPoints); ++i) {
    size_t digits = points > kMostPoints ? random.bits() : i;
    Vector link = model.link;
    for (int j = 0; j < model.size(); ++j) {
      link[model.free[j]] = options[j][digits % options[j].size()];
      digits /= options[j].size();
    }
    const Vector z = start_at(target, link);
    ranked.emplace_back(-std::fmax(target.value(z), -kInf), z);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Vector> starts;
  for (size_t i = 0; i < std::min(kKept, ranked.size()); ++i) starts.push_back(ranked[i].second);
  return starts;
}

}  // namespace ordlife
