#include "math/random.h"

namespace ordlife {
namespace {

// Where the tail starts when 256 layers have equal areas.
constexpr double kTailStart = 3.6541528853610088;

double bell(double z) { return std::exp(-z * z / 2); }

}  // namespace

const std::array<double, Random::kLayers + 1> Random::kEdges = [] {
  const double tail = std::exp(kLogRootTwoPi) * std::erfc(kTailStart / std::sqrt(2.0)) / 2;
  const double area = kTailStart * bell(kTailStart) + tail;
  std::array<double, kLayers + 1> edge = {area / bell(kTailStart), kTailStart};
  for (size_t i = 2; i < kLayers; ++i) {
    edge[i] = std::sqrt(-2 * std::log(area / edge[i - 1] + bell(edge[i - 1])));
  }
  return edge;
}();

double Random::normal_at_edge(double z, size_t layer) {
  if (layer == 0) {
    double excess = 0;
    do {
      excess = exponential() / kTailStart;
    } while (2 * exponential() < excess * excess);
    return std::copysign(kTailStart + excess, z);
  }
  const double bottom = bell(kEdges[layer]);
  const double height = bottom + uniform() * (bell(kEdges[layer + 1]) - bottom);
  return height < bell(z) ? z : normal();
}

void Random::fill_uniform(double* out, size_t count) {
  Random local = *this;  // The state stays in registers.
  for (size_t i = 0; i < count; ++i) out[i] = local.uniform();
  *this = local;
}

// Marsaglia and Tsang's method: a cubed normal, with rejection.
double Random::gamma(double shape) {
  if (shape < 1) {
    const double boosted = gamma(shape + 1);
    return boosted * std::exp(-exponential() / shape);
  }
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double z = normal();
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = uniform();
    if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + d * (1 - v + std::log(v))) {
      return d * v;
    }
  }
}

// The successes are the uniforms below p. The middle one of them is a beta variable, and settles
// half of the trials at once (Devroye 1986, section X.4).
double Random::binomial(double trials, double p) {
  constexpr double kFewTrials = 8;
  double successes = 0;
  while (trials > kFewTrials && p > 0 && p < 1) {
    const double rank = std::ceil(trials / 2), below = gamma(rank);
    const double middle = below / (below + gamma(trials + 1 - rank));
    if (middle < p) {
      successes += rank;
      trials -= rank;
      p = (p - middle) / (1 - middle);
    } else {
      trials = rank - 1;
      p /= middle;
    }
  }
  if (!(p > 0 && p < 1)) return successes + (p >= 1 ? trials : 0);
  for (int i = 0; i < static_cast<int>(trials); ++i) successes += uniform() < p ? 1 : 0;
  return successes;
}

}  // namespace ordlife
