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
    if (axis(j).starts_at_data) {
      z[j] = kBesideData;
    } else if (std::isinf(z[j]) && axis(j).ends == Axis::Ends::Limit) {
      z[j] = std::copysign(kNearEnd, z[j]);
    } else {
      z[j] = 0;
    }
  }
  return z;
}

}  // namespace ordlife
