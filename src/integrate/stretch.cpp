#include "integrate/stretch.h"

#include <array>
#include <cmath>
#include <cstdlib>

#include "math/special.h"

namespace ordlife {

namespace {

// The slope of u near the centre, what it gains far out, and where and how gradually it does so.
constexpr double kNearSlope = 0.2;
constexpr double kGain = 0.5;
constexpr double kBendAt = 15;
constexpr double kBendWidth = 1.5;

Stretch compute_stretch(double t) {
  const double above = (t - kBendAt) / kBendWidth, below = (-t - kBendAt) / kBendWidth;
  const double u = kNearSlope * t + kGain * kBendWidth * (softplus(above) - softplus(below));
  const double slope = kNearSlope + kGain * (logistic(above) + logistic(below));
  return {std::sinh(u) / kNearSlope, std::log(std::cosh(u) * slope / kNearSlope)};
}

constexpr int kTabledHalvings = 3;
constexpr int kTabledNodes = kFurthestNode << kTabledHalvings;  // on each side

const auto kTable = [] {
  std::array<Stretch, 2 * kTabledNodes + 1> rows{};
  for (int node = -kTabledNodes; node <= kTabledNodes; ++node) {
    rows[kTabledNodes + node] = compute_stretch(std::ldexp(kStep * node, -kTabledHalvings));
  }
  return rows;
}();

}  // namespace

Stretch stretch(int node, int halvings) {
  if (halvings <= kTabledHalvings) {
    const int finest = node * (1 << (kTabledHalvings - halvings));
    if (std::abs(finest) <= kTabledNodes) return kTable[kTabledNodes + finest];
  }
  return compute_stretch(std::ldexp(kStep * node, -halvings));
}

}  // namespace ordlife
