#pragma once

#include "model/target.h"

namespace ordlife {

struct Peak {
  Vector z{};
  double value = -kInf;
  Matrix information;  // minus the Hessian; the identity in held coordinates
  unsigned held = 0;   // coordinates, as bits
  bool converged = false;

  bool holds(int j) const { return (held >> j & 1U) != 0; }
};

// The squared distance from the maximum, in standard errors, from which one more step is the last.
inline constexpr double kExactPeak = 1e-15;
inline constexpr double kQuickPeak = 1e-6;

// Newton's method with exact derivatives. Where there is no maximum it stops without converging,
// at the highest point that it reached.
Peak climb(Target& target, const Vector& start, unsigned held, double tolerance);

}  // namespace ordlife
