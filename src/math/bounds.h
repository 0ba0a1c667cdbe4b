// Interval arithmetic. Each result encloses the exact one in spite of rounding, overflow and
// underflow, so whatever it shows about a formula is true of the formula itself.
#pragma once

#include <algorithm>
#include <cmath>

#include "math/special.h"

namespace ordlife {

struct Bounds {
  double low = -kInf;
  double high = kInf;

  static Bounds exactly(double value) { return {value, value}; }
  // The result of a function whose argument certainly lies outside its domain.
  static Bounds undefined() { return {kNaN, kNaN}; }

  // From computed ends with this relative error. NaN, as from inf - inf, says nothing.
  static Bounds rounded(double low, double high, double error = 1e-15) {
    constexpr double kLargest = 1e308;
    low = std::isnan(low) ? -kInf : std::min(low, kLargest);
    high = std::isnan(high) ? kInf : std::max(high, -kLargest);
    return {low - error * std::abs(low), high + error * std::abs(high)};
  }

  // The same for a result that is not negative, and may have underflowed.
  static Bounds positive(double low, double high, double error = 1e-15) {
    constexpr double kSmallest = 1e-300;
    return rounded(low > kSmallest ? low : 0, std::max(high, kSmallest), error);
  }

  bool is_undefined() const { return std::isnan(low); }
  double width() const { return high - low; }
};

inline Bounds operator-(Bounds a) { return {-a.high, -a.low}; }
inline Bounds operator+(Bounds a, Bounds b) {
  return Bounds::rounded(a.low + b.low, a.high + b.high);
}

inline Bounds operator*(Bounds a, Bounds b) {
  if (a.low < 0 && a.high <= 0) return -(-a * b);
  if (b.low < 0 && b.high <= 0) return -(a * -b);
  // An infinite end stands for finite values, whose product with zero is zero.
  const auto times = [](double u, double v) { return u == 0 || v == 0 ? 0 : u * v; };
  if (a.low >= 0 && b.low >= 0) return Bounds::positive(a.low * b.low, times(a.high, b.high));
  return {-Bounds::positive(0, -std::min(times(a.low, b.high), times(a.high, b.low))).high,
          Bounds::positive(0, std::max(times(a.low, b.low), times(a.high, b.high))).high};
}

inline Bounds reciprocal(Bounds a) {
  if (a.low < 0) return a.high <= 0 ? -reciprocal(-a) : Bounds{};
  return a.high == 0 ? Bounds{} : Bounds::positive(1 / a.high, 1 / std::abs(a.low));
}

inline Bounds abs(Bounds a) { return {std::max({a.low, -a.high, 0.0}), std::max(-a.low, a.high)}; }
inline Bounds min(Bounds a, Bounds b) { return {std::min(a.low, b.low), std::min(a.high, b.high)}; }

// A branch that is not taken may be undefined.
inline Bounds if_negative(Bounds test, Bounds then, Bounds otherwise) {
  if (test.is_undefined()) return test;
  if (test.high < 0) return then;
  if (test.low >= 0) return otherwise;
  return {std::fmin(then.low, otherwise.low), std::fmax(then.high, otherwise.high)};
}

inline Bounds exp(Bounds a) { return Bounds::positive(std::exp(a.low), std::exp(a.high)); }

inline Bounds log(Bounds a) {
  if (a.high < 0) return Bounds::undefined();
  return Bounds::rounded(std::log(std::max(a.low, 0.0)), std::log(a.high));
}

// A negative base takes whole powers only.
inline Bounds power(Bounds base, Bounds exponent) {
  const bool may_be_whole = std::floor(exponent.high) >= exponent.low;
  if (base.low >= 0 || !may_be_whole) {
    return base.high < 0 ? Bounds::undefined() : exp(exponent * log(base));
  }
  if (exponent.width() != 0) return {};
  const Bounds size = power(abs(base), exponent);
  if (std::fmod(exponent.low, 2) == 0) return size;
  return base.high <= 0 ? -size : Bounds{-size.high, size.high};
}

}  // namespace ordlife
