#include "model/objective.h"

#include <cmath>

namespace ordlife {

void Objective::values(const Columns& z, size_t count, double* out) {
  Vector point(size());
  for (size_t i = 0; i < count; ++i) {
    for (int j = 0; j < size(); ++j) point[j] = z[j][i];
    out[i] = value(point);
  }
}

double Objective::length_beside_data(int j) const {
  return transform(j).link == Transform::Identity ? spread() : 1;
}

Vector Objective::to_link(Vector z) const {
  for (int j = 0; j < size(); ++j) z[j] = transform(j).to_link(z[j]);
  return z;
}

Vector Objective::from_link(Vector link) const {
  for (int j = 0; j < size(); ++j) link[j] = transform(j).from_link(link[j]);
  return link;
}

Vector Objective::start_at(const Vector& link) const {
  constexpr double kNearEnd = 40;  // A unit parameter rounds to its end from here on.
  constexpr double kBesideData = -3;
  Vector z = from_link(link);
  for (int j = 0; j < size(); ++j) {
    if (std::isfinite(z[j])) continue;
    const Transform& map = transform(j);
    const double side = link[j] >= map.high     ? 1
                        : link[j] <= map.low    ? -1
                        : axis(j).stops_at_data ? 1
                                                : -1;
    if (axis(j).meets_data(side)) {
      const bool is_distance = map.link == Transform::Identity && !(map.high - map.low < kInf);
      z[j] = -side * (kBesideData + (is_distance ? std::log(spread()) : 0));
    } else if (std::isinf(z[j]) && axis(j).ends == Axis::Ends::Limit) {
      z[j] = std::copysign(kNearEnd, z[j]);
    } else {
      z[j] = 0;
    }
  }
  return z;
}

}  // namespace ordlife
