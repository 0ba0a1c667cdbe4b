// Random streams. A stream belongs to a chain or a replicate, never to a thread, and is named by
// a path of numbers below the seed; so results do not depend on who computes what.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "math/constants.h"

namespace ordlife {

class Seed {
 public:
  explicit Seed(std::uint64_t value) : value_(value) {}

  // SplitMix64's finaliser, over the parent and the child's number.
  Seed child(std::uint64_t number) const { return Seed(mix(mix(value_) + number)); }
  std::uint64_t value() const { return value_; }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  std::uint64_t value_;
};

// Blackman and Vigna's xoshiro256++. The standard library's distributions differ between
// compilers, so the few that are needed are here.
class Random {
 public:
  explicit Random(Seed seed) {
    for (size_t i = 0; i < state_.size(); ++i) state_[i] = seed.child(~i).value();
  }

  std::uint64_t bits() {
    const std::uint64_t result = rotate(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = rotate(state_[3], 45);
    return result;
  }

  // Never 0 or 1.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
  }
  double exponential() { return -std::log(uniform()); }
  void fill_uniform(double* out, size_t count);

  // Marsaglia and Tsang's ziggurat.
  double normal() {
    const std::uint64_t word = bits();
    const size_t layer = word % kLayers;
    const double z =
        static_cast<double>(static_cast<std::int64_t>(word) >> 11) * 0x1p-52 * kEdges[layer];
    if (std::abs(z) < kEdges[layer + 1]) return z;
    Random copy = *this;  // Only a copy's address escapes, so the state can stay in registers.
    const double result = copy.normal_at_edge(z, layer);
    *this = copy;
    return result;
  }

  // With rate 1.
  double gamma(double shape);
  // `trials` is a whole number of any size.
  double binomial(double trials, double p);

 private:
  static constexpr size_t kLayers = 256;
  static const std::array<double, kLayers + 1> kEdges;

  static std::uint64_t rotate(std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); }
  double normal_at_edge(double z, size_t layer);

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace ordlife
