#include "optimize/wall.h"

#include "optimize/local-maximum.h"

namespace ordlife {
namespace {

constexpr int kHalvings = 24;

void halve(Objective& objective, Vector& inside, Vector& outside) {
  Vector middle = inside;
  for (int j = 0; j < objective.size(); ++j) {
    if (std::isfinite(outside[j])) middle[j] = (inside[j] + outside[j]) / 2;
  }
  (objective.is_valid(middle) ? inside : outside) = middle;
}

}  // namespace

// A coordinate is to blame if taking it alone back makes the point valid. That is asked as far from
// the wall as possible, since close to it rounding decides.
std::optional<Wall> find_wall(Objective& objective, Vector inside, Vector outside) {
  for (int attempt = 0; attempt < kHalvings; ++attempt) {
    for (int j = 0; j < objective.size(); ++j) {
      Vector mended = outside;
      mended[j] = inside[j];
      if (!objective.is_valid(mended)) continue;
      for (int i = 0; i < kHalvings; ++i) halve(objective, mended, outside);
      return Wall{mended, outside, j};
    }
    halve(objective, inside, outside);
  }
  return std::nullopt;
}

Peak climb_along(Objective& objective, const Wall& wall, const Mask& held, Effort effort) {
  const Peak top = maximize(objective, wall.z, held | only(wall.coordinate), effort);
  return objective.is_valid(top.z) ? top : climb(objective, wall.z, held, kNoStep);
}

}  // namespace ordlife
