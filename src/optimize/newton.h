#pragma once

#include "model/objective.h"

namespace ordlife {

// Where a climb ended.
struct Peak {
  Vector z;
  double value = -kInf;
  Matrix information;  // minus the Hessian; the identity in held coordinates
  Mask held;
  Mask level;  // the coordinates that the objective ignores here, as far along an asymptote
  bool converged = false;
  Vector origin;  // where the last steep step began, which shows the way that a ridge runs

  bool holds(int j) const { return held[j]; }
};

struct Effort {
  // The squared distance from the maximum, in standard errors, from which one more step is the
  // last.
  double tolerance;
  int steps;
};
inline constexpr Effort kExactPeak{1e-15, 1000};
inline constexpr Effort kProfilePeak{1e-12, 1000};
inline constexpr Effort kQuickPeak{1e-6, 1000};
inline constexpr Effort kTrialPeak{1e-6, 40};  // one of many in a search
inline constexpr Effort kNoStep{0, 0};

// Newton's method with exact derivatives. Where there is no maximum it stops without converging,
// at the highest point that it reached.
Peak climb(Objective& objective, const Vector& start, const Mask& held, Effort effort);

}  // namespace ordlife
