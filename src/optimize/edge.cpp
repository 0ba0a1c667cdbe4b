#include "optimize/edge.h"

namespace ordlife {
namespace {

constexpr double kDepth = 100;      // from where a coordinate levels off to where it is at its end
constexpr double kNoEffect = 1e-5;  // on the log-likelihood
constexpr double kSomeEffect = 0.02;  // likewise

Vector moved(const Vector& z, int j, double distance) {
  Vector result = z;
  result[j] += distance;
  return result;
}

bool is_same(double a, double b) { return std::abs(a - b) < kNoEffect; }

// How far coordinate j must move towards `side` for the objective to change, if it does at all.
std::optional<double> distance_to_effect(Objective& objective, const Vector& z, double value, int j,
                                         double side) {
  const auto matters = [&](double distance) {
    return !(std::abs(objective.value(moved(z, j, side * distance)) - value) < kSomeEffect);
  };
  double near = 0, far = 2;
  for (; !matters(far); far *= 2) {
    if (far > 4 * kDepth) return std::nullopt;
    near = far;
  }
  while (far - near > 1) {
    const double middle = (near + far) / 2;
    (matters(middle) ? far : near) = middle;
  }
  if (!std::isfinite(objective.value(moved(z, j, side * far)))) return std::nullopt;
  return far;
}

// A point that is as good as the end of coordinate j on this side, if the objective has levelled
// off towards it. A formula that cancels there cannot go further than the climb did.
std::optional<Vector> point_on_edge(Objective& objective, const Peak& end, int j, double side) {
  const Transform& map = objective.transform(j);
  if (!std::isfinite(map.value(side * kInf))) return std::nullopt;
  const auto is_level_at = [&](double distance) {
    return is_same(objective.value(moved(end.z, j, side * distance)), end.value);
  };
  const bool is_stable = is_level_at(kDepth) && is_level_at(kDepth / 10);
  if (!is_stable && !is_level_at(-1)) return std::nullopt;
  const std::optional<double> inwards = distance_to_effect(objective, end.z, end.value, j, -side);
  if (!inwards || (!is_stable && *inwards > kDepth / 4)) return std::nullopt;
  const Vector z = is_stable ? moved(end.z, j, side * kDepth) : end.z;
  return objective.has_limit(moved(z, j, -side), z) ? std::optional(z) : std::nullopt;
}

// Holds each coordinate that has no effect at a plain value.
void hold_idle_coordinates(Objective& objective, Maximum& edge) {
  const double value = objective.value(edge.z);
  for (int j = 0; j < objective.size(); ++j) {
    if (edge.holds(j)) continue;
    Vector plain = edge.z;
    plain[j] = 0;
    const auto is_level_at = [&](double z) {
      return std::abs(objective.value(moved(plain, j, z)) - value) < kNoEffect / 100;
    };
    if (!is_level_at(0) || !is_level_at(1) || !is_level_at(-1)) continue;
    edge.z = plain;
    edge.idle.set(j);
    edge.held.set(j);
  }
}

std::optional<Maximum> settle(Objective& objective, const Maximum& end, Effort effort) {
  for (int j = 0; j < objective.size(); ++j) {
    if (end.holds(j) || objective.axis(j).ends != Axis::Ends::Limit) continue;
    for (double side : {-1.0, 1.0}) {
      if (objective.axis(j).meets_data(side)) continue;
      const std::optional<Vector> z = point_on_edge(objective, end, j, side);
      if (!z) continue;
      Maximum edge = end;
      edge.z = *z;
      edge.held.set(j);
      (side < 0 ? edge.at_lowest : edge.at_highest).set(j);
      hold_idle_coordinates(objective, edge);
      edge.move_to(maximize(objective, edge.z, edge.held, effort));
      if (edge.converged) return edge;
      if (auto corner = settle(objective, edge, effort)) return corner;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Maximum> settle_on_edge(Objective& objective, const Peak& end, Effort effort) {
  if (!std::isfinite(end.value)) return std::nullopt;
  return settle(objective, end, effort);
}

Vector leave_edges(Objective& objective, Vector z, const Mask& held) {
  for (int j = 0; j < objective.size(); ++j) {
    if (held[j] || objective.has_units(j) || !std::isfinite(z[j])) continue;
    const double value = objective.value(z);
    if (!is_same(objective.value(moved(z, j, 1)), value)) continue;
    const double up = distance_to_effect(objective, z, value, j, 1).value_or(kInf);
    const double down = distance_to_effect(objective, z, value, j, -1).value_or(kInf);
    if (std::min(up, down) < kInf) z[j] += up < down ? up : -down;
  }
  return z;
}

std::optional<Vector> higher_beside_edge(Objective& objective, const Maximum& edge) {
  constexpr int kReach = 30, kStep = 2;
  std::optional<Vector> best;
  double highest = edge.value + kNoEffect;
  for (int j = 0; j < objective.size(); ++j) {
    if (!edge.idle[j]) continue;
    for (int distance = -kReach; distance <= kReach; distance += kStep) {
      const Vector inside =
          leave_edges(objective, moved(edge.z, j, distance), ~(edge.at_lowest | edge.at_highest));
      const double value = objective.value(inside);
      if (!(value > highest && value < kInf)) continue;
      highest = value;
      best = inside;
    }
  }
  return best;
}

}  // namespace ordlife
