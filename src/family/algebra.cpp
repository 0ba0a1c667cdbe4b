#include "family/algebra.h"

#include <algorithm>
#include <cstring>
#include <iterator>

#include "family/algebra-parts.h"

namespace ordlife {

using namespace terms;

namespace {

using Sign = Algebra::Sign;

constexpr size_t kMostMonomials = 12;
constexpr int kHighestWholePower = 16;

bool comes_before(Term a, Term b) { return unsigned_part(a)->id < unsigned_part(b)->id; }

void list_factors(Term a, std::vector<Term>& factors) {
  if (a->kind != Kind::Product) return factors.push_back(a);
  list_factors(a->a, factors);
  list_factors(a->b, factors);
}

Sign operator*(const Sign& a, const Sign& b) {
  Sign result{a.negative != b.negative};
  std::set_symmetric_difference(a.unknown.begin(), a.unknown.end(), b.unknown.begin(),
                                b.unknown.end(), std::back_inserter(result.unknown));
  return result;
}

}  // namespace

// Making terms. Minus signs move outwards, and equal addends of opposite sign cancel.

Term Algebra::make(Kind kind, Term a, Term b, double number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  Term& term = known_[{kind, a != nullptr ? a->id : -1, b != nullptr ? b->id : -1, bits}];
  if (term == nullptr) {
    term = &nodes_.emplace_back(Node{kind, static_cast<int>(nodes_.size()), a, b, number});
  }
  return term;
}

Term Algebra::number(double value) {
  Term size = make(Kind::Number, nullptr, nullptr, std::abs(value));
  return value < 0 ? make(Kind::Negative, size) : size;
}

Term Algebra::variable(Expr value, double lowest, double highest) {
  Term term = make(Kind::Variable, nullptr, nullptr, value.id());
  term->traced = value;
  if (lowest >= 0 || highest <= 0) term->sign = Sign{lowest < 0};
  if (lowest >= 1 || (lowest >= 0 && highest <= 1)) log_size(term)->sign = Sign{lowest < 1};
  return term;
}

Term Algebra::negative(Term a) {
  if (is(a, 0)) return a;
  return is_negated(a) ? a->a : make(Kind::Negative, a);
}

// Of a sum, or of a negated one.
std::pair<Term, Term> Algebra::addends(Term a) {
  if (is_negated(a)) return {negative(a->a->a), negative(a->a->b)};
  return {a->a, a->b};
}

void Algebra::list_addends(Term a, std::vector<Term>& parts) {
  if (unsigned_part(a)->kind != Kind::Sum) return parts.push_back(a);
  const auto [first, second] = addends(a);
  list_addends(first, parts);
  list_addends(second, parts);
}

// `a` less one of its addends, with the rest grouped as before. Null if it has no such addend.
Term Algebra::without(Term a, Term addend) {
  if (a == addend) return number(0);
  if (unsigned_part(a)->kind != Kind::Sum) return nullptr;
  const auto [first, second] = addends(a);
  if (Term rest = without(first, addend)) return sum(rest, second);
  if (Term rest = without(second, addend)) return sum(first, rest);
  return nullptr;
}

// a + b, if some addend of b cancels one of a.
std::optional<Term> Algebra::cancelled(Term a, Term b) {
  for (std::vector<Term> parts = {b}; !parts.empty();) {
    Term part = parts.back();
    parts.pop_back();
    if (Term rest = without(a, negative(part))) return sum(rest, without(b, part));
    if (unsigned_part(part)->kind != Kind::Sum) continue;
    const auto [first, second] = addends(part);
    parts.insert(parts.end(), {first, second});
  }
  return std::nullopt;
}

Term Algebra::sum(Term a, Term b) {
  if (is(a, 0) || is(b, 0)) return is(a, 0) ? b : a;
  if (const auto u = constant_value(a), v = constant_value(b); u && v) return number(*u + *v);
  if (const std::optional<Term> rest = cancelled(a, b)) return *rest;
  if (comes_before(b, a)) std::swap(a, b);
  Term total = is_negated(a) ? make(Kind::Sum, a->a, negative(b)) : make(Kind::Sum, a, b);
  if (total->equal != nullptr) total = total->equal;
  return is_negated(a) ? negative(total) : total;
}

Term Algebra::product(Term a, Term b) {
  if (is_negated(a)) return negative(product(a->a, b));
  if (is_negated(b)) return negative(product(a, b->a));
  if (is(a, 0) || is(b, 1)) return a;
  if (is(b, 0) || is(a, 1)) return b;
  if (a->kind == Kind::Number && b->kind == Kind::Number) return number(a->number * b->number);
  if (comes_before(b, a)) std::swap(a, b);
  return make(Kind::Product, a, b);
}

Term Algebra::reciprocal(Term a) {
  if (is_negated(a)) return negative(reciprocal(a->a));
  if (a->kind == Kind::Number) return number(1 / a->number);
  return a->kind == Kind::Reciprocal ? a->a : make(Kind::Reciprocal, a);
}

// As in R, a base that may be negative takes whole powers.
Term Algebra::power(Term base, Term exponent) {
  const double n = constant_value(exponent).value_or(0.5);
  if (sign(base).is_positive() || n != std::round(n) || std::abs(n) > kHighestWholePower) {
    return exp(product(exponent, log(base)));
  }
  Term result = number(1);
  for (int i = 0; i < std::abs(n); ++i) result = product(result, base);
  return n < 0 ? reciprocal(result) : result;
}

Term Algebra::abs(Term a) {
  if (!sign(a).is_known()) return make(Kind::Abs, unsigned_part(a));
  return sign(a).negative ? negative(a) : a;
}

Term Algebra::exp(Term a) { return is(a, 0) ? number(1) : make(Kind::Exp, a); }

Term Algebra::log(Term a) {
  if (sign(a).is_positive()) return log_size(a);
  if (a->kind == Kind::Choice) return choice(a->a, log(a->b->a), log(a->b->b));
  Term bare = unsigned_part(a);
  if (bare->kind == Kind::Sum) {
    const auto [first, second] = addends(a);
    if (is(first, 1) || is(second, 1)) return make(Kind::Log1p, is(first, 1) ? second : first);
  }
  if (bare->kind == Kind::Product) {
    for (const auto& [known, other] : {std::pair(bare->a, bare->b), std::pair(bare->b, bare->a)}) {
      if (!sign(known).is_known()) continue;
      const bool flipped = sign(known).negative != is_negated(a);
      return sum(log_size(known), log(flipped ? negative(other) : other));
    }
  }
  return make(Kind::Log, a);
}

Term Algebra::choice(Term test, Term then, Term otherwise) {
  if (sign(test).is_positive() || is(test, 0)) return otherwise;
  if (sign(test).is_negative() && !has_vanishing_factor(test)) return then;
  return then == otherwise ? then : make(Kind::Choice, test, make(Kind::Pair, then, otherwise));
}

Term Algebra::probability(Term logit, Term argument, Term slope, Term others) {
  Term details = make(Kind::Pair, make(Kind::Pair, logit, slope), others);
  return exp(make(Kind::LogProbability, argument, details));
}

Term Algebra::name(Term form, bool is_positive) {
  Term term = make(Kind::Variable, form, nullptr, -1);
  term->a = nullptr;
  term->traced = trace(form);
  if (is_positive || sign(form).is_known()) term->sign = is_positive ? Sign{} : sign(form);
  term->log_size = log_size(form);
  return term;
}

// Signs and logs.

void Algebra::equate(Term total, Term better) {
  if (unsigned_part(total)->kind != Kind::Sum) return;
  unsigned_part(total)->equal = is_negated(total) ? negative(better) : better;
}

void Algebra::assume_order(Term low, Term high) {
  const auto assume_positive = [](Term gap) {
    if (unsigned_part(gap)->kind != Kind::Sum) return;
    unsigned_part(gap)->sign = Sign{is_negated(gap)};
    unsigned_part(gap)->may_vanish = true;
  };
  assume_positive(difference(high, low));
  if (sign(low).is_positive() && sign(high).is_positive()) assume_positive(log_ratio(high, low));
}

// Whether the addends of a sum certainly have opposite signs.
bool Algebra::is_difference(Term a) { return (sign(a->a) * sign(a->b)).is_negative(); }

const Sign& Algebra::sign(Term a) {
  if (!a->sign) a->sign = find_sign(a);
  return *a->sign;
}

Sign Algebra::find_sign(Term a) {
  switch (a->kind) {
    case Kind::Number:
      if (a->number > 0) return {};
      break;
    case Kind::Abs:
    case Kind::Exp:
      return {};
    case Kind::LogNormalCdf:
    case Kind::LogGammaCdf:
    case Kind::LogProbability:
      return {true};
    case Kind::Negative:
      return Sign{true} * sign(a->a);
    case Kind::Reciprocal:
    case Kind::Log1p:
    case Kind::Arctangent:
    case Kind::Asinh:
      return sign(a->a);
    case Kind::Product:
      return sign(a->a) * sign(a->b);
    case Kind::Sum:
      if ((sign(a->a) * sign(a->b)).is_positive()) return sign(a->a);
      if (is_difference(a)) return sign(a->a) * sign(log_ratio(a->a, a->b));
      break;
    case Kind::LogSum:
      if (sign(a->a).is_positive() || sign(a->b).is_positive()) return {};
      break;
    case Kind::Choice:
      if ((sign(a->b->a) * sign(a->b->b)).is_positive()) return sign(a->b->a);
      break;
    default:
      break;
  }
  return {false, {a->id}};
}

Term Algebra::log_size(Term a) {
  if (a->log_size == nullptr) a->log_size = find_log_size(a);
  return a->log_size;
}

Term Algebra::find_log_size(Term a) {
  switch (a->kind) {
    case Kind::Number:
      return number(std::log(a->number));
    case Kind::Negative:
      return log_size(a->a);
    case Kind::Exp:
      return a->a;
    case Kind::Reciprocal:
      return negative(log_size(a->a));
    case Kind::Product:
      return log_size_of_product(a);
    case Kind::Sum:
      return log_size_of_sum(a);
    case Kind::Choice:
      return choice(a->a, log_size(a->b->a), log_size(a->b->b));
    case Kind::Log1p:  // Where v may pass through zero, log|v| is set apart so that it can cancel.
      if (sign(a).is_known()) break;
      return difference(log_size(a->a), make(Kind::LogMean, a, number(0)));
    default:
      break;
  }
  return make(Kind::LogSize, a);
}

// Constant factors may cancel but for their rounding, as in (2 / pi) (pi / 2) u.
Term Algebra::log_size_of_product(Term a) {
  constexpr double kRounding = 5e-16;
  if (const std::optional<Term> share = log_share(a->a, a->b)) return *share;
  if (const std::optional<Term> share = log_share(a->b, a->a)) return *share;
  Term total = sum(log_size(a->a), log_size(a->b)), rest = total;
  std::vector<Term> parts;
  list_addends(total, parts);
  double constant = 0, size = 0;
  for (Term part : parts) {
    const std::optional<double> value = constant_value(part);
    if (!value) continue;
    constant += *value;
    size += 1 + std::abs(*value);
    rest = rest != nullptr ? without(rest, part) : nullptr;
  }
  const bool cancels = std::isfinite(size) && std::abs(constant) < kRounding * size;
  return cancels && rest != nullptr ? rest : total;
}

Term Algebra::log_size_of_sum(Term a) {
  if (!(sign(a->a) * sign(a->b)).is_known()) return make(Kind::LogSize, a);
  Term first = log_size(a->a), second = log_size(a->b);
  if (!is_difference(a)) {
    if (Term other = is(first, 0) ? a->b : a->a; is(first, 0) || is(second, 0)) {
      const bool may_vanish = has_vanishing_square(*this, other);
      return make(Kind::Log1p, may_vanish ? abs(other) : exp(sum(first, second)));
    }
    return make(Kind::LogSum, first, second);
  }
  Term gap = difference(first, second);
  if (!sign(gap).is_known()) return sum(log_size(gap), make(Kind::LogMean, first, second));
  return sum(sign(gap).negative ? second : first,
             make(Kind::Log1p, negative(exp(negative(abs(gap))))));
}

// u / (u + v) is 1 / (1 + v / u), whose log does not cancel. `whole` is the reciprocal.
std::optional<Term> Algebra::log_share(Term part, Term whole) {
  if (whole->kind != Kind::Reciprocal || whole->a->kind != Kind::Sum) return std::nullopt;
  Term u = whole->a->a, v = whole->a->b;
  if (!(sign(u) * sign(v)).is_positive()) return std::nullopt;
  if (is(log_ratio(part, v), 0)) std::swap(u, v);
  if (!is(log_ratio(part, u), 0)) return std::nullopt;
  return negative(make(Kind::Log1p, exp(log_ratio(v, u))));
}

// Regrouping.

// With like monomials gathered. Nothing if there are too many.
std::optional<Algebra::Polynomial> Algebra::expand(Term a) {
  constexpr double kRounding = 1e-15;  // as in 1 - 0.3 - 0.7
  if (const std::optional<double> value = constant_value(a)) return Polynomial{{*value, {}}};
  const bool is_sum = a->kind == Kind::Sum;
  if (!is_sum && !is_negated(a) && a->kind != Kind::Product) return Polynomial{{1, {a}}};
  const std::optional<Polynomial> left = expand(a->a);
  const std::optional<Polynomial> right = left ? expand(is_negated(a) ? number(-1) : a->b) : left;
  if (!right) return std::nullopt;

  Polynomial result;
  const auto gather = [&](Monomial next) {
    std::sort(next.factors.begin(), next.factors.end(), comes_before);
    const auto like = std::find_if(result.begin(), result.end(),
                                   [&](const Monomial& m) { return m.factors == next.factors; });
    if (like == result.end()) {
      result.push_back(std::move(next));
      return;
    }
    like->weight += next.weight;
    if (std::abs(like->weight) <= kRounding * std::abs(next.weight)) result.erase(like);
  };
  if (is_sum) {
    result = *left;
    std::for_each(right->begin(), right->end(), gather);
  } else {
    for (const Monomial& u : *left) {
      for (Monomial v : *right) {
        v.weight *= u.weight;
        v.factors.insert(v.factors.end(), u.factors.begin(), u.factors.end());
        gather(std::move(v));
      }
    }
  }
  if (result.size() > kMostMonomials) return std::nullopt;
  return result;
}

// The total, with each loss taken from a gain of its own that certainly exceeds it.
std::optional<Term> Algebra::pair_off(std::vector<Term> gains, std::vector<Term> losses) {
  if (losses.size() > gains.size()) return std::nullopt;
  if (losses.empty()) {
    Term total = number(0);
    for (Term gain : gains) total = sum(total, gain);
    return total;
  }
  Term loss = losses.back();
  losses.pop_back();
  for (size_t i = 0; i < gains.size(); ++i) {
    Term balance = sum(gains[i], loss);
    if (!sign(balance).is_positive()) continue;
    std::vector<Term> others = gains;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    if (const std::optional<Term> rest = pair_off(others, losses)) return sum(balance, *rest);
  }
  return std::nullopt;
}

Term Algebra::regrouped(Term a) {
  const std::optional<Polynomial> polynomial = sign(a).is_known() ? std::nullopt : expand(a);
  if (!polynomial) return a;
  std::vector<Term> gains, losses;
  for (const Monomial& monomial : *polynomial) {
    Term term = number(monomial.weight);
    for (Term factor : monomial.factors) term = product(term, factor);
    if (!sign(term).is_known()) return a;
    (sign(term).negative ? losses : gains).push_back(term);
  }
  if (const std::optional<Term> total = pair_off(gains, losses)) return *total;
  for (Term& gain : gains) gain = negative(gain);
  for (Term& loss : losses) loss = negative(loss);
  const std::optional<Term> total = pair_off(losses, gains);
  return total ? negative(*total) : a;
}

std::pair<Term, Term> Algebra::as_fraction(Term a) {
  if (a->kind == Kind::Reciprocal) return {number(1), a->a};
  if (!is_negated(a) && a->kind != Kind::Product) return {a, number(1)};
  const auto [top, bottom] = as_fraction(a->a);
  if (is_negated(a)) return {negative(top), bottom};
  const auto [other_top, other_bottom] = as_fraction(a->b);
  return {product(top, other_top), product(bottom, other_bottom)};
}

Term Algebra::complement(Term a) {
  const auto [top, bottom] = as_fraction(a);
  return product(regrouped(difference(bottom, top)), reciprocal(bottom));
}

// Whether an addend may be as large as a parameter, and not just as its log, to no purpose but to
// cancel another. A LogMean hides the larger of its arguments.
bool Algebra::is_vast_gain(Term a) {
  const auto is_modest = [](Term part) {
    const Kind kind = unsigned_part(part)->kind;
    return kind == Kind::Number || kind == Kind::LogSize || kind == Kind::Log1p ||
           kind == Kind::LogSum;
  };
  Term bare = unsigned_part(a);
  if (bare->kind == Kind::LogMean) return !is_modest(bare->a) || !is_modest(bare->b);
  return sign(a).is_positive() && !is_modest(a);
}

Term Algebra::balanced(Term a) {
  std::vector<Term> parts;
  list_addends(a, parts);
  for (Term& gain : parts) {
    if (unsigned_part(gain)->kind == Kind::Sum || !is_vast_gain(gain)) continue;
    const auto loss = std::find_if(parts.begin(), parts.end(), [&](Term part) {
      return sign(part).is_negative() && sign(sum(gain, part)).is_known();
    });
    if (loss == parts.end()) return nullptr;
    *loss = sum(gain, *loss);
    gain = number(0);
  }
  Term total = number(0);
  for (Term part : parts) total = sum(total, part);
  return total;
}

// Removable poles, as in log(1 + k z) / k at k = 0.

// a / divisor in a form that holds where both are 0. Null if `a` need not vanish with the divisor.
Term Algebra::divided(Term a, Term divisor) {
  if (a == divisor) return number(1);
  const auto times = [&](Term part, Term factor) -> Term {
    Term quotient = divided(part, divisor);
    return quotient != nullptr ? product(quotient, factor) : nullptr;
  };
  switch (a->kind) {
    case Kind::Negative:
      return times(a->a, number(-1));
    case Kind::Product:
      if (Term quotient = times(a->a, a->b)) return quotient;
      return times(a->b, a->a);
    case Kind::Log1p:
      return times(a->a, exp(negative(make(Kind::LogMean, a, number(0)))));
    case Kind::Sum: {
      if (!sign(a->a).is_positive() || !is_difference(a)) return nullptr;
      Term first = log_size(a->a), second = log_size(a->b);
      return times(difference(first, second), exp(make(Kind::LogMean, first, second)));
    }
    default:
      return nullptr;
  }
}

// The same product, without a divisor that is a variable and may pass through 0. Null if there is
// none that cancels.
Term Algebra::without_pole(Term a) {
  const auto [top, bottom] = as_fraction(a);
  std::vector<Term> divisors;
  list_factors(bottom, divisors);
  for (Term divisor : divisors) {
    if (divisor->kind != Kind::Variable || sign(divisor).is_known()) continue;
    if (Term rest = divided(top, divisor))
      return product(rest, reciprocal(divided(bottom, divisor)));
  }
  if (a->kind != Kind::Product) return nullptr;
  // The pole may lie in one addend, as in (1 / k + 1) log(1 + k z).
  for (const auto& [total, factor] : {std::pair(a->a, a->b), std::pair(a->b, a->a)}) {
    if (total->kind != Kind::Sum || factor->kind != Kind::Log1p) continue;
    Term first = product(total->a, factor), second = product(total->b, factor);
    if (without_pole(first) != nullptr || without_pole(unsigned_part(second)) != nullptr)
      return sum(first, second);
  }
  return nullptr;
}

}  // namespace ordlife
