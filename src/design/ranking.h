// Imperfect ranking. A unit's lifetime has the normal score z, and the unit is ranked on
// w = rho z + sqrt(1 - rho^2) e, with e standard normal.
#pragma once

#include "family/curves.h"

namespace ordlife {

// log E[Phi(w)^(r - 1) Phi(-w)^(m - r)] given the lifetime: what its rank adds to its density.
Expr log_judged_rank(const Tails& at, Expr r, Expr m, Expr rho);

// log P(the unit judged r-th of m outlives the point).
Expr log_judged_survival(const Tails& at, Expr r, Expr m, Expr rho);

}  // namespace ordlife
