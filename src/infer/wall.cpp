#include "infer/wall.h"

#include "family/validity.h"
#include "infer/local-maximum.h"

namespace ordlife {
namespace {

constexpr int kHalvings = 24;

void halve(Target& target, Vector& inside, Vector& outside) {
  Vector middle = inside;
  for (int j = 0; j < target.size(); ++j) {
    if (std::isfinite(outside[j])) middle[j] = (inside[j] + outside[j]) / 2;
  }
  (gives_distribution(target, middle) ? inside : outside) = middle;
}

}  // namespace

bool gives_distribution(Target& target, const Vector& z) {
  return !describe_flaw(target.distribution(), target.to_link(z));
}

// A coordinate is to blame if taking it alone back mends the formula. That is asked as far from the
// wall as possible, since close to it rounding decides.
std::optional<Wall> find_wall(Target& target, Vector inside, Vector outside) {
  for (int attempt = 0; attempt < kHalvings; ++attempt) {
    for (int j = 0; j < target.size(); ++j) {
      Vector mended = outside;
      mended[j] = inside[j];
      if (!gives_distribution(target, mended)) continue;
      for (int i = 0; i < kHalvings; ++i) halve(target, mended, outside);
      return Wall{mended, outside, j};
    }
    halve(target, inside, outside);
  }
  return std::nullopt;
}

Peak climb_along(Target& target, const Wall& wall, unsigned held, Effort effort) {
  const Peak top = maximize(target, wall.z, held | 1U << wall.coordinate, effort);
  return gives_distribution(target, top.z) ? top : climb(target, wall.z, held, kNoStep);
}

}  // namespace ordlife
