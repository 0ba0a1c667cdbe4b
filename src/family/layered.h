// Traced numbers that carry their log, and the log of that, for as long as their signs are known.
// Arithmetic on them picks the stable form of each layer: 1 - exp(-u) has the log log1mexp(-u), a
// power multiplies a log, and so on. Layers that nobody reads are never computed.
#pragma once

#include "family/curves.h"

namespace ordlife {

// `sign` is 0 when it is unknown. Then `log` is that of the value, and otherwise of its size.
struct Signed {
  Expr value;
  int sign;
  Expr log;

  static Signed unknown(Expr value) { return {value, 0, ordlife::log(value)}; }
  Signed operator-() const { return sign == 0 ? unknown(-value) : Signed{-value, -sign, log}; }
  // The log of the value itself: NaN if that is negative.
  Expr log_of_value() const { return sign < 0 ? ordlife::log(value) : log; }
};

inline Signed operator+(const Signed& a, const Signed& b) {
  if (a.value.is(0) || b.value.is(0)) return a.value.is(0) ? b : a;
  if (a.sign != b.sign || a.sign == 0) return Signed::unknown(a.value + b.value);
  return {a.value + b.value, a.sign, log_add(a.log, b.log)};
}

inline Signed operator*(const Signed& a, const Signed& b) {
  if (a.sign * b.sign == 0) return Signed::unknown(a.value * b.value);
  return {a.value * b.value, a.sign * b.sign, a.log + b.log};
}

struct Layered {
  Expr value;
  int sign;
  Signed log;

  static Layered from(const Signed& a) { return {a.value, a.sign, Signed::unknown(a.log)}; }
  static Layered unknown(Expr value) { return from(Signed::unknown(value)); }
  static Layered probability(const Tails& t) {
    return {exp(t.log_cdf), 1, {t.log_cdf, -1, t.log_reversed_cumhaz}};
  }
  // `log_sign` is that of the log.
  static Layered positive(Expr value, int log_sign) {
    const Expr log_value = ordlife::log(value);
    return {value, 1, {log_value, log_sign, ordlife::log(log_sign < 0 ? -log_value : log_value)}};
  }

  Signed outer() const { return {value, sign, log.value}; }
  Signed log_of_value() const { return sign < 0 ? Signed::unknown(ordlife::log(value)) : log; }
  Layered operator-() const { return sign == 0 ? unknown(-value) : Layered{-value, -sign, log}; }
};

inline Layered exp(const Layered& a) { return {exp(a.value), 1, a.outer()}; }
inline Layered log(const Layered& a) { return Layered::from(a.log_of_value()); }
inline Layered abs(const Layered& a) {
  return a.sign == 0 ? Layered::positive(abs(a.value), 0) : a.sign < 0 ? -a : a;
}

inline Layered one_plus(const Layered& a) {
  const Expr u = a.log.value;
  if (a.sign == 0) return {1 + a.value, 0, Signed::unknown(log1p(a.value))};
  if (a.sign > 0) return {1 + a.value, 1, {softplus(u), 1, log_log1p_exp(u)}};
  if (a.log.sign == 0) return {-expm1(u), 0, {log1mexp(u), -1, log(-log1mexp(u))}};
  if (a.log.sign > 0) return {-expm1(u), -1, Signed::unknown(log_expm1_exp(a.log.log))};
  const Tails tails = tails_from_log_cumhaz(a.log.log);
  return {-expm1(u), 1, {tails.log_cdf, -1, tails.log_reversed_cumhaz}};
}

inline Layered operator+(const Layered& a, const Layered& b) {
  if (a.value.is(1) || b.value.is(1)) return one_plus(a.value.is(1) ? b : a);
  if (a.value.is(-1) || b.value.is(-1)) return -one_plus(a.value.is(-1) ? -b : -a);
  return Layered::from(a.outer() + b.outer());
}

inline Layered operator*(const Layered& a, const Layered& b) {
  if (a.sign * b.sign == 0) return Layered::unknown(a.value * b.value);
  return {a.value * b.value, a.sign * b.sign, a.log + b.log};
}

inline Layered operator/(const Layered& a, const Layered& b) {
  if (a.sign * b.sign == 0) return Layered::unknown(a.value / b.value);
  // u / (1 + u) is 1 / (1 + 1 / u), whose log does not cancel.
  if (a.sign > 0 && b.value.id() == (1 + a.value).id()) {
    return {a.value / b.value, 1, -one_plus({1 / a.value, 1, -a.log}).log};
  }
  return {a.value / b.value, a.sign * b.sign, a.log + -b.log};
}

// As in R, a base that may be negative takes whole powers.
inline Layered power(const Layered& base, const Layered& exponent) {
  const double n = exponent.value.op() == Op::Constant ? exponent.value.node().constant : 0.5;
  if (base.sign > 0 || n != std::round(n) || std::abs(n) > 16) {
    const Signed log_result = exponent.outer() * base.log_of_value();
    return {exp(log_result.value), 1, log_result};
  }
  Expr product = base.value.constant(1);
  for (int i = 0; i < std::abs(n); ++i) product = product * base.value;
  if (n < 0) product = 1 / product;
  return std::fmod(n, 2) == 0 ? Layered::positive(product, 0) : Layered::unknown(product);
}

}  // namespace ordlife
