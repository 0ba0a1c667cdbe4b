// A family that is given by its density or its hazard, whose tails are integrals.
#pragma once

#include "family/formula.h"
#include "trace/integral.h"

namespace ordlife {

class IntegratedFormula {
 public:
  // Refuses a formula whose integral's derivatives would be wrong.
  explicit IntegratedFormula(Family family);

  // Inside the support. The tails are NaN unless a density integrates to 1.
  Curves curves(Expr x, const Exprs& parameters) const;
  // The log of a density's integral.
  Expr log_mass(const Exprs& parameters) const;

 private:
  Expr log_tail(Tail tail, Expr x, const Exprs& parameters) const;

  Family family_;
  std::vector<std::vector<Integral>> integrals_;  // by segment of the support, then by addend
};

}  // namespace ordlife
