// Derivatives. As terms, their factors cancel when the log is taken.
#include "family/algebra-parts.h"

namespace ordlife {

using namespace terms;

Term Algebra::slope(Term a, Term variable) {
  if (a == nullptr || a->kind <= Kind::Variable) return number(a == variable ? 1 : 0);
  const std::pair key(a->id, variable->id);
  if (const auto known = slopes_.find(key); known != slopes_.end()) return known->second;
  return slopes_[key] = find_slope(a, variable);
}

Term Algebra::find_slope(Term a, Term variable) {
  if (a->kind == Kind::LogProbability) {
    Term inner = slope(a->a, variable), held = slope(a->b->b, variable);
    if (inner == nullptr || held == nullptr || !is(held, 0)) return nullptr;
    return product(product(a->b->a->b, exp(negative(a))), inner);
  }
  Term parts = a->kind == Kind::Choice ? a->b : a;
  Term first = slope(parts->a, variable);
  Term second = a->kind == Kind::NormalScore ? number(0) : slope(parts->b, variable);
  if (first == nullptr || second == nullptr) return nullptr;
  if (is(first, 0) && is(second, 0)) return first;
  switch (a->kind) {
    case Kind::Sum:
      return regrouped(sum(first, second));
    case Kind::Product:
      return slope_of_product(a, variable);
    case Kind::Choice:
      return choice(a->a, first, second);
    case Kind::LogSum:
      return product(regrouped(sum(product(exp(a->a), first), product(exp(a->b), second))),
                     exp(negative(a)));
    default:
      Term outer = is(second, 0) ? slope_in_argument(a) : nullptr;
      return outer != nullptr ? product(outer, first) : nullptr;
  }
}

// A quotient is taken over one denominator, where the numerator's terms may cancel.
Term Algebra::slope_of_product(Term a, Term variable) {
  Term first = slope(a->a, variable), second = slope(a->b, variable);
  Term plain = sum(product(first, a->b), product(a->a, second));
  if (is(first, 0) || is(second, 0)) return plain;
  const auto [top, bottom] = as_fraction(a);
  if (is(bottom, 1)) return regrouped(plain);
  Term rise = slope(top, variable), fall = slope(bottom, variable);
  if (rise == nullptr || fall == nullptr) return nullptr;
  return product(regrouped(difference(product(rise, bottom), product(top, fall))),
                 reciprocal(product(bottom, bottom)));
}

Term Algebra::slope_in_argument(Term a) {
  Term u = a->a;
  switch (a->kind) {
    case Kind::Negative:
      return number(-1);
    case Kind::Reciprocal:
      return negative(product(a, a));
    case Kind::Exp:
      return a;
    case Kind::LogSize:
      return reciprocal(u);
    case Kind::Log:
    case Kind::Log1p:
      return exp(negative(a));
    case Kind::Sine:
      return make(Kind::Cosine, u);
    case Kind::Cosine:
      return negative(make(Kind::Sine, u));
    case Kind::Arctangent:
      return reciprocal(sum(number(1), product(u, u)));
    case Kind::Asinh:
      return power(sum(number(1), product(u, u)), number(-0.5));
    case Kind::NormalScore:
      return exp(sum(product(number(0.5), product(a, a)), number(kLogRootTwoPi)));
    case Kind::LogNormalCdf:
      return exp(
          difference(difference(product(number(-0.5), product(u, u)), a), number(kLogRootTwoPi)));
    case Kind::LogGammaCdf:
      if (!sign(u).is_positive()) return nullptr;
      return product(exp(difference(make(Kind::LogGammaKernel, log(u), a->b), a)), reciprocal(u));
    default:
      return nullptr;
  }
}

}  // namespace ordlife
