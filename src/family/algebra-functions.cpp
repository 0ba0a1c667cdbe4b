#include "family/algebra-functions.h"

#include "family/algebra-parts.h"

namespace ordlife::terms {
namespace {

constexpr double kHalfPi = 1.57079632679489661923;

// As constants that were computed in two ways.
bool is_near(double a, double b) { return std::abs(a - b) <= 1e-15 * std::abs(b); }

Term times(Algebra& algebra, double factor, Term a) {
  return algebra.product(algebra.number(factor), a);
}
Term plus(Algebra& algebra, double constant, Term a) {
  return algebra.sum(algebra.number(constant), a);
}
Term quotient(Algebra& algebra, Term a, Term b) {
  return algebra.product(a, algebra.reciprocal(b));
}
Term square(Algebra& algebra, Term a) { return algebra.product(a, a); }
Term root(Algebra& algebra, Term a) { return algebra.power(a, algebra.number(0.5)); }
Term log_ratio(Algebra& algebra, Term a, Term b) {
  return algebra.difference(algebra.log(a), algebra.log(b));
}

// A term as a number times the rest, which is grouped as before.
struct Multiple {
  double factor;
  Term rest;
};

Multiple as_multiple(Algebra& algebra, Term a) {
  if (a->kind == Kind::Number) return {a->number, algebra.number(1)};
  if (!is_negated(a) && a->kind != Kind::Reciprocal && a->kind != Kind::Product) return {1, a};
  const auto [factor, rest] = as_multiple(algebra, a->a);
  if (is_negated(a)) return {-factor, rest};
  if (a->kind == Kind::Reciprocal) return {1 / factor, algebra.reciprocal(rest)};
  const Multiple other = as_multiple(algebra, a->b);
  return {factor * other.factor, algebra.product(rest, other.rest)};
}

// 1 - p, in the form that is most exact where it is small.
Term rest_of(Algebra& algebra, Term p) {
  Term rest = plus(algebra, 1, algebra.negative(p));
  if (algebra.sign(rest).is_positive()) return rest;
  Term other = algebra.complement(p);
  return algebra.sign(other).is_positive() ? other : rest;
}

bool is_probability(Algebra& algebra, Term p) {
  return algebra.sign(p).is_positive() && algebra.sign(rest_of(algebra, p)).is_positive();
}

// The part p of a whole angle, which is at most pi / 2.
struct Arc {
  double whole;
  Term p;
  Term rest;  // 1 - p

  bool is_right() const { return whole == kHalfPi; }
};

std::optional<Arc> as_arc(Algebra& algebra, Term angle) {
  const auto [factor, p] = as_multiple(algebra, angle);
  const double whole = is_near(factor, kHalfPi) ? kHalfPi : factor;
  if (!(whole > 0 && whole <= kHalfPi) || !is_probability(algebra, p)) return std::nullopt;
  return Arc{whole, p, rest_of(algebra, p)};
}

// sin(start + factor p), for an angle between 0 and pi / 2.
Term acute_sine(Algebra& algebra, double factor, Term p, double start = 0) {
  Term angle = plus(algebra, start, times(algebra, factor, p));
  return algebra.exp(algebra.make(Kind::LogAcuteSine, algebra.log(angle)));
}

Term acute_cosine(Algebra& algebra, const Arc& arc) {
  return acute_sine(algebra, arc.whole, arc.rest, kHalfPi - arc.whole);
}

// sin(c p) / sin(c), where sin(c) - sin(c p) = 2 cos(c (1 + p) / 2) sin(c (1 - p) / 2).
Term share_of_sine(Algebra& algebra, const Arc& arc) {
  const double c = arc.whole;
  Term rest = algebra.product(acute_sine(algebra, c / 2, arc.rest, kHalfPi - c),
                              acute_sine(algebra, c / 2, arc.rest));
  Term logit = log_ratio(algebra, acute_sine(algebra, c, arc.p), times(algebra, 2, rest));
  return algebra.probability(logit, arc.p,
                             times(algebra, c / std::sin(c), acute_cosine(algebra, arc)));
}

// The log of atan(a), for a positive a.
Term log_arctangent(Algebra& algebra, Term a) {
  return algebra.make(Kind::LogArctangent, algebra.log(a));
}

// 2 atan(a) / pi, for a positive a.
Term share_of_right_angle(Algebra& algebra, Term a) {
  Term logit = algebra.difference(log_arctangent(algebra, a),
                                  log_arctangent(algebra, algebra.reciprocal(a)));
  return algebra.probability(
      logit, a,
      quotient(algebra, algebra.number(1 / kHalfPi), plus(algebra, 1, square(algebra, a))));
}

// atan(c p), where atan(c) - atan(c p) = atan(c (1 - p) / (1 + c^2 p)).
Term arctangent_of_part(Algebra& algebra, Term c, Term p) {
  Term whole = atan(algebra, c), a = algebra.product(c, p);
  Term rest = quotient(algebra, algebra.product(c, rest_of(algebra, p)),
                       plus(algebra, 1, algebra.product(c, a)));
  Term logit = algebra.difference(log_arctangent(algebra, a), log_arctangent(algebra, rest));
  Term slope = quotient(algebra, c, algebra.product(whole, plus(algebra, 1, square(algebra, a))));
  return algebra.product(whole, algebra.probability(logit, p, slope, c));
}

// A positive product as c p, with a plain c and a probability p.
std::optional<std::pair<Term, Term>> as_part(Algebra& algebra, Term a) {
  if (a->kind != Kind::Product) return std::nullopt;
  for (const auto& [c, p] : {std::pair(a->a, a->b), std::pair(a->b, a->a)}) {
    if (is_rational(c) && is_probability(algebra, p)) return std::pair(c, p);
  }
  return std::nullopt;
}

Term plain_sinh(Algebra& algebra, Term a) {
  return times(algebra, 0.5, algebra.difference(algebra.exp(a), algebra.exp(algebra.negative(a))));
}

// sqrt(1 - a^2)
Term other_side(Algebra& algebra, Term a) {
  return root(algebra, algebra.product(rest_of(algebra, a), plus(algebra, 1, a)));
}

// 1 / 2 + atan(z) / pi. Its smaller tail is atan(1 / |z|) / pi.
Term cauchy_cdf(Algebra& algebra, Term z) {
  Term slope =
      quotient(algebra, algebra.number(0.5 / kHalfPi), plus(algebra, 1, square(algebra, z)));
  return algebra.probability(algebra.make(Kind::CauchyLogit, z), z, slope);
}

}  // namespace

Term sin(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::sin(*value));
  if (const std::optional<Arc> arc = as_arc(algebra, a))
    return times(algebra, std::sin(arc->whole), share_of_sine(algebra, *arc));
  if (Term half = times(algebra, 0.5, a); as_arc(algebra, half))
    return times(algebra, 2, algebra.product(sin(algebra, half), cos(algebra, half)));
  return algebra.make(Kind::Sine, a);
}

Term cos(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::cos(*value));
  const std::optional<Arc> arc = as_arc(algebra, a);
  if (!arc) return algebra.make(Kind::Cosine, a);
  if (arc->is_right()) return share_of_sine(algebra, {kHalfPi, arc->rest, arc->p});
  Term half_sine = share_of_sine(algebra, {arc->whole / 2, arc->p, arc->rest});
  return plus(algebra, 1, times(algebra, std::cos(arc->whole) - 1, square(algebra, half_sine)));
}

// tan(c) - tan(c p) = sin(c (1 - p)) / (cos(c) cos(c p)).
Term tan(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::tan(*value));
  const std::optional<Arc> arc = as_arc(algebra, a);
  if (!arc || arc->is_right()) return quotient(algebra, sin(algebra, a), cos(algebra, a));
  const double c = arc->whole;
  Term logit = log_ratio(algebra, times(algebra, std::cos(c), acute_sine(algebra, c, arc->p)),
                         acute_sine(algebra, c, arc->rest));
  Term slope = quotient(algebra, algebra.number(c / std::tan(c)),
                        square(algebra, acute_cosine(algebra, *arc)));
  return times(algebra, std::tan(c), algebra.probability(logit, arc->p, slope));
}

Term atan(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::atan(*value));
  if (algebra.sign(a).is_negative()) return algebra.negative(atan(algebra, algebra.negative(a)));
  if (!algebra.sign(a).is_positive()) return algebra.make(Kind::Arctangent, a);
  if (const auto part = as_part(algebra, a))
    return arctangent_of_part(algebra, part->first, part->second);
  if (is_probability(algebra, a)) return arctangent_of_part(algebra, algebra.number(1), a);
  return times(algebra, kHalfPi, share_of_right_angle(algebra, a));
}

Term asin(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::asin(*value));
  Term tangent = quotient(algebra, a, other_side(algebra, a));
  if (!algebra.sign(a).is_positive()) return atan(algebra, tangent);
  return times(algebra, kHalfPi, share_of_right_angle(algebra, tangent));
}

Term acos(Algebra& algebra, Term a) {
  if (const std::optional<double> value = constant_value(a))
    return algebra.number(std::acos(*value));
  if (algebra.sign(a).is_positive()) {
    Term tangent = quotient(algebra, other_side(algebra, a), a);
    return times(algebra, kHalfPi, share_of_right_angle(algebra, tangent));
  }
  Term half_tangent = root(algebra, quotient(algebra, rest_of(algebra, a), plus(algebra, 1, a)));
  return times(algebra, 2 * kHalfPi, share_of_right_angle(algebra, half_tangent));
}

// sinh(c) - sinh(c p) = 2 cosh(c (1 + p) / 2) sinh(c (1 - p) / 2).
Term sinh(Algebra& algebra, Term a) {
  const auto part = algebra.sign(a).is_positive() ? as_part(algebra, a) : std::nullopt;
  if (!part) return plain_sinh(algebra, a);
  const auto [c, p] = *part;
  Term half = times(algebra, 0.5, c), whole = plain_sinh(algebra, c);
  Term rest = algebra.product(cosh(algebra, algebra.product(half, plus(algebra, 1, p))),
                              plain_sinh(algebra, algebra.product(half, rest_of(algebra, p))));
  Term logit = log_ratio(algebra, plain_sinh(algebra, a), times(algebra, 2, rest));
  Term slope = quotient(algebra, algebra.product(c, cosh(algebra, a)), whole);
  return algebra.product(whole, algebra.probability(logit, p, slope, c));
}

// As 1 + 2 sinh(a / 2)^2, from which 1 cancels, unless that would take the log of 0.
Term cosh(Algebra& algebra, Term a) {
  if (!algebra.sign(a).is_known())
    return times(algebra, 0.5, algebra.sum(algebra.exp(a), algebra.exp(algebra.negative(a))));
  Term half = plain_sinh(algebra, times(algebra, 0.5, a));
  return plus(algebra, 1, times(algebra, 2, square(algebra, half)));
}

Term acosh(Algebra& algebra, Term a) {
  Term half = root(algebra, times(algebra, 0.5, plus(algebra, -1, a)));
  return times(algebra, 2, algebra.make(Kind::Asinh, half));
}

Term atanh(Algebra& algebra, Term a) {
  return times(algebra, 0.5, log_ratio(algebra, plus(algebra, 1, a), rest_of(algebra, a)));
}

Term normal_density(Algebra& algebra, Term a) {
  return algebra.exp(plus(algebra, -kLogRootTwoPi, times(algebra, -0.5, square(algebra, a))));
}

Term normal_quantile(Algebra& algebra, Term a) {
  return algebra.make(Kind::NormalScore, a, log_ratio(algebra, a, rest_of(algebra, a)));
}

Term beta_cdf(Algebra& algebra, Term q, Term a, Term b) {
  Term log_q = algebra.log(q), log_rest = algebra.log(rest_of(algebra, q));
  Term shapes = algebra.make(Kind::Pair, a, b);
  Term log_kernel = algebra.sum(algebra.product(plus(algebra, -1, a), log_q),
                                algebra.product(plus(algebra, -1, b), log_rest));
  Term density = algebra.exp(algebra.difference(log_kernel, algebra.make(Kind::LogBeta, a, b)));
  return algebra.probability(
      algebra.make(Kind::BetaLogit, algebra.difference(log_q, log_rest), shapes), q, density,
      shapes);
}

Term lifted(Algebra& algebra, Term a, Term b) {
  if (constant_value(b)) std::swap(a, b);
  const std::optional<double> lift = constant_value(a);
  if (lift == -1 && b->kind == Kind::Reciprocal && b->a->kind == Kind::Sum) {
    Term drop = plus(algebra, 1, algebra.negative(b->a));
    if (drop->kind == Kind::Product) return algebra.product(drop, b);
  }
  if (!lift || algebra.sign(b).is_known()) return nullptr;
  const auto [factor, wave] = as_multiple(algebra, b);
  const bool is_same_way = (factor > 0) == (*lift > 0);
  if (wave->kind == Kind::Arctangent && is_near(std::abs(factor) * kHalfPi, std::abs(*lift))) {
    Term z = is_same_way ? wave->a : algebra.negative(wave->a);
    return times(algebra, 2 * *lift, cauchy_cdf(algebra, z));
  }
  if (!is_near(std::abs(factor), std::abs(*lift))) return nullptr;
  if (wave->kind == Kind::Cosine) {
    Term half = times(algebra, 0.5, wave->a);
    Term side = is_same_way ? cos(algebra, half) : sin(algebra, half);
    return times(algebra, 2 * *lift, square(algebra, side));
  }
  Term over_one_denominator = algebra.complement(is_same_way ? algebra.negative(wave) : wave);
  if (wave->kind != Kind::Product || !algebra.sign(over_one_denominator).is_known()) return nullptr;
  return times(algebra, *lift, over_one_denominator);
}

}  // namespace ordlife::terms
