// Questions about the form of a term, for the files that make up Algebra.
#pragma once

#include "family/algebra.h"

namespace ordlife::terms {

using Kind = Algebra::Kind;
using Term = Algebra::Term;

inline bool is(Term a, double value) { return a->kind == Kind::Number && a->number == value; }
inline bool is_negated(Term a) { return a->kind == Kind::Negative; }
inline Term unsigned_part(Term a) { return is_negated(a) ? a->a : a; }
inline std::optional<double> constant_value(Term a) {
  if (unsigned_part(a)->kind != Kind::Number) return std::nullopt;
  return is_negated(a) ? -a->a->number : a->number;
}

// Whether plain arithmetic on variables and their logs gives the term.
inline bool is_rational(Term a) {
  if (a == nullptr) return true;
  if (a->kind == Kind::LogSize) return a->a->kind == Kind::Variable;
  return a->kind < Kind::Exp && is_rational(a->a) && is_rational(a->b);
}

// Whether a product is 0 at an end of the support.
inline bool has_vanishing_factor(Term a) {
  a = unsigned_part(a);
  if (a->kind == Kind::Product) return has_vanishing_factor(a->a) || has_vanishing_factor(a->b);
  return a->may_vanish;
}

// Whether a product has the square of a factor of either sign, and so may be 0 where it is smooth.
inline bool has_vanishing_square(Algebra& algebra, Term a) {
  a = unsigned_part(a);
  if (a->kind != Kind::Product) return false;
  if (a->a == a->b && !algebra.sign(a->a).is_known()) return true;
  return has_vanishing_square(algebra, a->a) || has_vanishing_square(algebra, a->b);
}

}  // namespace ordlife::terms
