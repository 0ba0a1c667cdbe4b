// A user's formula as symbolic terms.
#pragma once

#include "family/algebra.h"
#include "family/formula.h"

namespace ordlife {

// A value, with what the way it was written tells of it.
struct Written {
  Algebra::Term value = nullptr;
  // v, if it was written as 1 - v: that is the other tail.
  Algebra::Term complement = nullptr;
  // If it is a choice: the test, the value where that is negative, and the value elsewhere.
  std::vector<Written> choice = {};
};

// `x` may be null for a program without it.
Written read_program(Algebra& algebra, const Formula::Steps& steps, Algebra::Term x,
                     const std::vector<Parameter>& parameters, const Exprs& values);

// The formula of a formula family.
Written read_formula(Algebra& algebra, const Family& family, Algebra::Term x,
                     const Exprs& parameters);

// The term for x, which `algebra` then knows to lie within the support of a formula family.
Algebra::Term read_x(Algebra& algebra, const Family& family, Expr x, const Exprs& parameters);

}  // namespace ordlife
