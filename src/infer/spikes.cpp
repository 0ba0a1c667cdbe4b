#include "infer/spikes.h"

#include "infer/starts.h"

namespace ordlife {

Spikes::Spikes(ModelObjective& objective) : objective_(objective) {
  if (objective.rows().failures() > 0) values_ = distinct_values(objective.rows());
}

bool Spikes::is_spike(const Vector& z) {
  constexpr double kLogExcess = 3;
  const Vector link = objective_.to_link(z);
  Numbers log_density(values_.size());
  objective_.distribution().evaluate(Function::LogDensity, {values_.data(), true},
                                     shared_columns(link), values_.size(), log_density.data());
  const Family& family = *objective_.model().family;
  for (size_t i = 0; i < values_.size(); ++i) {
    const double below = i > 0 ? values_[i - 1] : family.lowest;
    const double above = i + 1 < values_.size() ? values_[i + 1] : family.highest;
    const double gap = std::min(values_[i] - below, above - values_[i]);
    if (log_density[i] + std::log(gap) > kLogExcess) return true;
  }
  return false;
}

// On a spike the log-likelihood grows in step with the log of a shape, or of a precision.
std::optional<Peak> Spikes::sharpen(Vector z, int j, double side) {
  constexpr double kSharp = 14, kStep = 3, kLeastRise = 1;
  const auto value_at = [&](double log_sharpness) {
    z[j] = side * log_sharpness;
    return objective_.value(z);
  };
  const double first = value_at(kSharp);
  if (!std::isfinite(first)) return std::nullopt;
  const double second = value_at(kSharp + kStep), rise = second - first;
  if (!(rise > kLeastRise)) return std::nullopt;
  Peak spike;
  spike.origin = z;
  spike.value = value_at(kSharp + 2 * kStep);
  spike.z = z;
  const bool is_steady = std::abs(spike.value - second - rise) < rise / 20;
  return is_steady && is_spike(z) ? std::optional(spike) : std::nullopt;
}

std::optional<Peak> Spikes::find_near(const Vector& z) {
  // A place and a sharpness leave nothing for the other values unless there is a third parameter.
  if (values_.empty() || objective_.size() < 3 || objective_.goal() != Goal::Likelihood)
    return std::nullopt;
  for (int k = 0; k < objective_.size(); ++k) {
    if (objective_.transform(k).bounded()) continue;
    for (double x : {values_.back(), values_.front()}) {
      // As a scale or a log's location, and as a rate or a location.
      for (double place : {std::log(x), objective_.is_log(k) ? -std::log(x) : x}) {
        Vector placed = z;
        placed[k] = place;
        for (int j = 0; j < objective_.size() && std::isfinite(place); ++j) {
          if (j == k || !objective_.is_log(j)) continue;
          if (auto spike = sharpen(placed, j, 1)) return spike;
          if (auto spike = sharpen(placed, j, -1)) return spike;
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace ordlife
