#include "optimize/ridge.h"

#include <algorithm>

#include "math/linear.h"
#include "math/threads.h"
#include "optimize/edge.h"

namespace ordlife {

Ridge::Ridge(Objective& objective, const Peak& first, int j, const Mask& held)
    : objective_(objective), j_(j), held_(held | only(j)), tangent_(objective.size()) {
  remember(first);
  if (!first.converged || first.holds(j)) return;
  const Matrix covariance = Cholesky(first.information).inverse();
  for (int k = 0; k < objective.size(); ++k) tangent_[k] = covariance[k][j] / covariance[j][j];
}

void Ridge::remember(const Peak& crest) {
  const Vector inside = objective_.start_at(objective_.to_link(crest.z));
  Vector z = crest.z;
  for (int k = 0; k < objective_.size(); ++k) {
    if (!std::isfinite(z[k])) z[k] = inside[k];
  }
  const auto is_same_place = [&](const Vector& known) { return known[j_] == z[j_]; };
  crests_.erase(std::remove_if(crests_.begin(), crests_.end(), is_same_place), crests_.end());
  crests_.push_back(z);
  level_ = crest.level;
}

// The best of the polynomials through the nearest one, two and three crests.
Vector Ridge::predict(double z) {
  const size_t count = std::min<size_t>(crests_.size(), 3);
  std::partial_sort(
      crests_.begin(), crests_.begin() + static_cast<std::ptrdiff_t>(count), crests_.end(),
      [&](const Vector& a, const Vector& b) { return std::abs(a[j_] - z) < std::abs(b[j_] - z); });
  Vector best = crests_[0];
  best[j_] = z;
  double highest = std::fmax(objective_.value(best), -kInf);
  const auto consider = [&](Vector trial) {
    for (int k = 0; k < objective_.size(); ++k) {
      if (level_[k]) trial[k] = crests_[0][k];
    }
    trial[j_] = z;
    const double value = objective_.value(trial);
    if (!(value > highest && value < kInf)) return;
    highest = value;
    best = trial;
  };
  if (count == 1) {
    Vector trial = best;
    for (int k = 0; k < objective_.size(); ++k) trial[k] += tangent_[k] * (z - crests_[0][j_]);
    consider(trial);
  }
  for (size_t points = 2; points <= count; ++points) {
    Vector trial(objective_.size());
    for (size_t a = 0; a < points; ++a) {
      double weight = 1;
      for (size_t b = 0; b < points; ++b) {
        if (b != a) weight *= (z - crests_[b][j_]) / (crests_[a][j_] - crests_[b][j_]);
      }
      for (int k = 0; k < objective_.size(); ++k) trial[k] += weight * crests_[a][k];
    }
    consider(trial);
  }
  return best;
}

Peak Ridge::crest(double z, Effort effort) {
  check_interrupt();
  const Vector start = predict(z);
  Peak found = maximize(objective_, start, held_, effort);
  if (!found.converged && found.value > -kInf) {
    const Vector inside = leave_edges(objective_, start, held_);
    if (inside != start) keep_better(found, maximize(objective_, inside, held_, effort));
  }
  if (found.value > -kInf && (found.converged || !objective_.is_on_pole(found.z))) remember(found);
  return found;
}

Vector heading(const Objective& objective, const Peak& peak) {
  const double spread = objective.spread();
  Vector distance(objective.size());
  for (int j = 0; j < objective.size(); ++j) {
    const double change = (peak.z[j] - peak.origin[j]) / (objective.has_units(j) ? spread : 1);
    distance[j] = std::isfinite(change) ? change : 0;
  }
  return distance;
}

}  // namespace ordlife
