#include "optimize/wall.h"

#include "family/validity.h"
#include "optimize/local-maximum.h"

namespace ordlife {
namespace {

constexpr int kHalvings = 24;

void halve(ModelObjective& objective, Vector& inside, Vector& outside) {
  Vector middle = inside;
  for (int j = 0; j < objective.size(); ++j) {
    if (std::isfinite(outside[j])) middle[j] = (inside[j] + outside[j]) / 2;
  }
  (gives_distribution(objective, middle) ? inside : outside) = middle;
}

}  // namespace

bool gives_distribution(ModelObjective& objective, const Vector& z) {
  return !describe_flaw(objective.distribution(), objective.to_link(z));
}

// A coordinate is to blame if taking it alone back mends the formula. That is asked as far from the
// wall as possible, since close to it rounding decides.
std::optional<Wall> find_wall(ModelObjective& objective, Vector inside, Vector outside) {
  for (int attempt = 0; attempt < kHalvings; ++attempt) {
    for (int j = 0; j < objective.size(); ++j) {
      Vector mended = outside;
      mended[j] = inside[j];
      if (!gives_distribution(objective, mended)) continue;
      for (int i = 0; i < kHalvings; ++i) halve(objective, mended, outside);
      return Wall{mended, outside, j};
    }
    halve(objective, inside, outside);
  }
  return std::nullopt;
}

Peak climb_along(ModelObjective& objective, const Wall& wall, unsigned held, Effort effort) {
  const Peak top = maximize(objective, wall.z, held | 1U << wall.coordinate, effort);
  return gives_distribution(objective, top.z) ? top : climb(objective, wall.z, held, kNoStep);
}

}  // namespace ordlife
