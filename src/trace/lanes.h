// Arithmetic on a fixed batch of numbers, in the kernels' vector instructions.
#pragma once

#include <array>

#include "trace/kernels.h"

namespace ordlife {

// The most points that run side by side.
inline constexpr int kLanes = 32;

struct Lanes : std::array<double, kLanes> {
  operator Operand() const { return {data(), 1}; }
};

// One value for all lanes.
struct Shared : std::array<double, kPadding> {
  explicit Shared(double value) { fill(value); }
  operator Operand() const { return {data(), 0}; }
};

// out = op(a, b, c) in the first `count` lanes, and in their padding.
inline void compute(Lanes& out, int count, Op op, Operand a, Operand b = {}, Operand c = {}) {
  const Instruction step{op, kPoints, 0, 1, a, b, c, out.data()};
  kernels().run(&step, &step + 1, 1, {1, padded(count)});
}

}  // namespace ordlife
