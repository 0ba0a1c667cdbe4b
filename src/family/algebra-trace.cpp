// Each term's value as a traced expression, in its most stable form.
#include "family/algebra-parts.h"
#include "family/beta.h"
#include "family/gamma.h"
#include "family/standard-normal.h"

namespace ordlife {

using namespace terms;

namespace {

// Below this log, an angle is its own sine and its own tangent.
constexpr double kLogSmallAngle = -20;

// A part that has vanished may have infinite derivatives, which must not count.
Expr traced_log_sum(Expr a, Expr b) {
  constexpr double kLogUnderflow = -746;
  return if_negative(-abs(a - b) - kLogUnderflow, max(a, b), log_add(a, b));
}

// log((1 - exp(-t)) / t) for t >= 0. The series keeps the derivatives exact near zero.
Expr log_mean_decay(Expr t) {
  constexpr double kSeriesEnd = 0.1;
  const Expr s = square(t);
  const Expr series = s * (1.0 / 24 - s * (1.0 / 2880 - s * (1.0 / 181440 - s / 9676800))) - t / 2;
  return if_negative(t - kSeriesEnd, series, log(-expm1(-t) / t));
}

Expr log_acute_sine(Expr log_angle) {
  return if_negative(log_angle - kLogSmallAngle, log_angle, log(sin(exp(log_angle))));
}

Expr log_arctangent(Expr log_a) {
  const Expr held = min(log_a.constant(-2 * kLogSmallAngle), log_a);  // A NaN stays.
  return if_negative(log_a - kLogSmallAngle, log_a, log(atan(exp(held))));
}

// The two tails are in the ratio of pi - t to t, with t = atan(1 / |z|).
Expr cauchy_logit(Expr z) {
  constexpr double kPi = 3.14159265358979323846;
  const Expr near = kPi / 2 - atan(abs(z));
  const Expr log_tail = if_negative(abs(z) - 1, log(near), log_arctangent(-log(abs(z))));
  const Expr size = log(kPi - exp(log_tail)) - log_tail;
  return if_negative(z, -size, size);
}

Expr traced_asinh(Expr a, Expr log_size) {
  const Expr near = log1p(abs(a) + square(a) / (1 + sqrt(1 + square(a))));
  const Expr size = if_negative(log_size + kLogSmallAngle, near, log_size + kLog2);
  return if_negative(a, -size, size);
}

// A value from the log of a square, unless that is the log of 0, which has no derivative.
Expr unless_vanished(Expr log_size, Expr from_log, Expr plain) {
  constexpr double kLowest = -1.7e308;
  return if_negative(log_size - kLowest, plain, from_log);
}

}  // namespace

Expr Algebra::trace(Term a) {
  if (!a->traced) a->traced = find_trace(a);
  return *a->traced;
}

Expr Algebra::find_trace(Term a) {
  switch (a->kind) {
    case Kind::Negative:
      return -trace(a->a);
    case Kind::Sum:
      return trace_sum(a);
    case Kind::Product:
      return trace_product(a);
    case Kind::Reciprocal:
      return 1 / trace(a->a);
    case Kind::Abs:
      return ordlife::abs(trace(a->a));
    case Kind::Exp:
      return ordlife::exp(trace(a->a));
    case Kind::Log:
      return ordlife::log(trace(a->a));
    case Kind::LogSize:
      return trace_log_size(a->a);
    case Kind::Log1p:
      return trace_log1p(a);
    case Kind::LogSum:
      return traced_log_sum(trace(a->a), trace(a->b));
    case Kind::LogMean: {
      const Expr gap = trace(difference(a->a, a->b));
      return if_negative(gap, trace(a->b), trace(a->a)) + log_mean_decay(ordlife::abs(gap));
    }
    case Kind::LogGamma:
      return ordlife::log_gamma(trace(a->a));
    case Kind::LogGammaKernel: {  // It has a value only where the tails have one.
      const Expr shape = trace(a->b);
      return family::log_gamma_kernel(shape, trace(a->a)) +
             if_negative(kLargestGammaShape - shape, shape.constant(kNaN), shape.constant(0));
    }
    case Kind::LogNormalCdf:
    case Kind::LogGammaCdf:
    case Kind::LogProbability:
      return trace_tails(a).log_cdf;
    case Kind::Choice:
      return if_negative(trace(a->a), trace(a->b->a), trace(a->b->b));
    case Kind::Number:
      return graph_.constant(a->number);
    default:  // A variable is traced from the start.
      return trace_function(a);
  }
}

Expr Algebra::trace_function(Term a) {
  const Expr u = trace(a->a);
  // clang-format off
  switch (a->kind) {
    case Kind::LogBeta:      return log_beta(u, trace(a->b));
    case Kind::BetaLogit:    return beta_logit(u, trace(a->b->a), trace(a->b->b));
    case Kind::CauchyLogit:  return cauchy_logit(u);
    case Kind::NormalScore:  return normal_score(tails_from_logit(trace(a->b)));
    case Kind::Sine:         return sin(u);
    case Kind::Cosine:       return cos(u);
    case Kind::Arctangent:   return atan(u);
    case Kind::Asinh:        return traced_asinh(u, trace(log_size(a->a)));
    case Kind::LogAcuteSine: return log_acute_sine(u);
    default:                 return log_arctangent(u);
  }
  // clang-format on
}

Expr Algebra::trace_log1p(Term a) {
  if (sign(a).is_negative()) return trace_tails(a).log_cdf;
  if (!sign(a).is_known()) return log1p(trace(a->a));
  const Expr log_u = trace(log_size(a->a));
  if (!has_vanishing_square(*this, a->a)) return softplus(log_u);
  return unless_vanished(log_u, softplus(log_u), log1p(trace(a->a)));
}

// exp(u) - exp(v) goes through expm1(), and so does 1 - w for any positive w.
Expr Algebra::trace_sum(Term a) {
  Term first = a->a, second = unsigned_part(a->b);
  const bool has_one = is(first, 1) || is(second, 1);
  const bool may_cancel = sign(first).is_known() && is_difference(a);
  if (!may_cancel || (!has_one && is_rational(a))) return trace(a->a) + trace(a->b);
  Term log_gap = log_ratio(first, second);
  const Expr gap = trace(log_gap);
  const auto from_first = [&] { return -trace(first) * expm1(-gap); };
  const auto from_second = [&] { return -trace(a->b) * expm1(gap); };
  if (has_one) return is(first, 1) ? from_first() : from_second();
  if (sign(log_gap).is_known()) return sign(log_gap).negative ? from_second() : from_first();
  if (first->kind != Kind::Exp || second->kind != Kind::Exp) return trace(a->a) + trace(a->b);
  return if_negative(gap, from_second(), from_first());
}

// Through its log where one factor may overflow as the other vanishes, as in expm1(c x) / c.
Expr Algebra::trace_product(Term a) {
  const bool is_multiple = a->a->kind == Kind::Number || a->b->kind == Kind::Number;
  const bool has_known_factors = sign(a->a).is_known() && sign(a->b).is_known();
  const bool is_quotient = !is(as_fraction(a).second, 1);
  const bool has_log = sign(a).is_known() && !has_vanishing_factor(a);
  if (Term rest = without_pole(a); rest != nullptr && (!has_log || has_vanishing_factor(rest)))
    return trace(rest);
  const auto plain = [&] {
    if (a->b->kind == Kind::Reciprocal) return trace(a->a) / trace(a->b->a);
    if (a->a->kind == Kind::Reciprocal) return trace(a->b) / trace(a->a->a);
    return trace(a->a) * trace(a->b);
  };
  if (!has_log || !(has_known_factors || is_quotient) || is_multiple || is_rational(a))
    return plain();
  const Expr log_value = trace(log_size(a)), size = ordlife::exp(log_value);
  const Expr value = sign(a).negative ? -size : size;
  return has_vanishing_square(*this, a) ? unless_vanished(log_value, value, plain()) : value;
}

Expr Algebra::trace_log_size(Term a) {
  if (a->kind == Kind::Log1p && sign(a).is_positive()) return log_log1p_exp(trace(log_size(a->a)));
  if (a->kind == Kind::Log1p || a->kind == Kind::LogNormalCdf || a->kind == Kind::LogGammaCdf ||
      a->kind == Kind::LogProbability) {
    return trace_tails(a).log_reversed_cumhaz;
  }
  return ordlife::log(trace(abs(a)));
}

// The tails whose log_cdf is `a`: the log of a probability, or log(1 - u).
Tails Algebra::trace_tails(Term a) {
  if (a->kind == Kind::LogProbability) return tails_from_logit(trace(a->b->a->a));
  if (a->kind == Kind::LogNormalCdf) return normal_tails(trace(a->a));
  if (a->kind == Kind::LogGammaCdf) {
    const Expr shape = trace(a->b), log_x = trace(log(a->a));
    return tails_from_logs(log_incomplete_gamma(shape, log_x, Tail::Lower),
                           log_incomplete_gamma(shape, log_x, Tail::Upper));
  }
  Term log_u = log_size(a->a);
  if (sign(log_u).is_negative()) return tails_from_log_cumhaz(trace(log_size(log_u)));
  return tails_from_logs(log1mexp(trace(log_u)), trace(log_u));
}

}  // namespace ordlife
