#include "model/poles.h"

namespace ordlife {
namespace {

// Towards a pole the log-likelihood grows in step with the log of the gap.
std::optional<Landscape::Spike> approach(ModelObjective& objective, Tail end, const Vector& z,
                                         int j) {
  constexpr double kLeastRise = 1e-3, kSteady = 5;
  constexpr std::array<double, 3> kGaps = {1e-11, 1e-12, 1e-13};
  MovingEnds& ends = objective.ends();
  std::array<Vector, 3> points;
  std::array<double, 3> values{};
  for (size_t i = 0; i < kGaps.size(); ++i) {
    Vector link = objective.to_link(z);
    const std::optional<double> moved = ends.link_at_gap(end, link, j, kGaps[i] * ends.size(end));
    if (!moved) return std::nullopt;
    points[i] = z;
    points[i][j] = objective.transform(j).from_link(*moved);
    values[i] = objective.value(points[i]);
    if (!std::isfinite(values[i])) return std::nullopt;
  }
  const double rise = values[1] - values[0];
  if (!(rise > kLeastRise && std::abs(values[2] - values[1] - rise) < rise / kSteady))
    return std::nullopt;
  // The chance of a judged rank can rise so too, but to a limit.
  if (ends.density_jumps(end, objective.to_link(points[2]))) return std::nullopt;
  return Landscape::Spike{points[1], points[2], values[2]};
}

std::optional<Landscape::Spike> approach(ModelObjective& objective, Tail end, const Vector& z) {
  for (int j = 0; j < objective.size(); ++j) {
    if (!objective.ends().movers(end)[j]) continue;
    if (auto pole = approach(objective, end, z, j)) return pole;
  }
  return std::nullopt;
}

// The power function's density is finite at its top.
bool may_have_pole(const ModelObjective& objective) {
  return objective.goal() == Goal::Likelihood && objective.ends().movers().any() &&
         objective.model().support_coordinate() < 0 && objective.rows().failures() > 0;
}

// The end of the support that has all but reached the data at z, if any has.
std::optional<Tail> end_on_data(ModelObjective& objective, const Vector& z) {
  constexpr double kAllButNone = 1e-7;
  MovingEnds& ends = objective.ends();
  const Vector link = objective.to_link(z);
  for (Tail end : kBothEnds) {
    if (ends.movers(end).any() && ends.gap(end, link) < kAllButNone * ends.size(end)) return end;
  }
  return std::nullopt;
}

}  // namespace

bool is_on_pole(ModelObjective& objective, const Vector& z) {
  if (!may_have_pole(objective)) return false;
  const std::optional<Tail> end = end_on_data(objective, z);
  return end && approach(objective, *end, z);
}

std::optional<Landscape::Spike> pole_near(ModelObjective& objective, const Vector& z) {
  if (!may_have_pole(objective)) return std::nullopt;
  const Vector inside = objective.start_at(objective.to_link(z));
  for (double change : {0, -1, 1, -2, 2, -4, 4}) {
    for (int k = 0; k < (change == 0 ? 1 : objective.size()); ++k) {
      Vector changed = inside;
      changed[k] += change;
      for (Tail end : kBothEnds) {
        if (auto pole = approach(objective, end, changed)) return pole;
      }
    }
  }
  return std::nullopt;
}

}  // namespace ordlife
