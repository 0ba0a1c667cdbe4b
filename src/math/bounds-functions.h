// Interval arithmetic for special, trigonometric and hyperbolic functions.
#pragma once

#include "math/bounds.h"

namespace ordlife {

inline constexpr double kSpecialFunctionError = 1e-11;

inline Bounds normal_cdf(Bounds a) {
  return Bounds::positive(normal_cdf(a.low), normal_cdf(a.high), kSpecialFunctionError);
}

inline Bounds log_gamma(Bounds a) {
  constexpr double kLowestAt = 1.4616321449683623;
  if (a.high < 0) return Bounds::undefined();
  if (!(a.low > 0 && a.high < kInf)) return {};
  return Bounds::rounded(log_gamma(std::clamp(kLowestAt, a.low, a.high)),
                         std::max(log_gamma(a.low), log_gamma(a.high)), kSpecialFunctionError) +
         Bounds{-kSpecialFunctionError, kSpecialFunctionError};
}

// It rises with x and falls with the shape.
inline Bounds gamma_cdf(Bounds x, Bounds shape) {
  constexpr double kLargestShape = 1e3;  // The error grows with it.
  if (x.high < 0 || shape.high <= 0) return Bounds::undefined();
  if (!(shape.low > 0 && shape.high < kLargestShape)) return {0, 1};
  const auto at = [](double q, double a) {
    if (q <= 0 || q == kInf) return q <= 0 ? 0.0 : 1.0;
    return std::exp(log_incomplete_gamma(a, std::log(q), Tail::Lower));
  };
  return Bounds::positive(at(x.low, shape.high), at(x.high, shape.low), kSpecialFunctionError);
}

// It rises with x and b, and falls with a. Its upper tail is known to an absolute error only.
inline Bounds beta_cdf(Bounds x, Bounds a, Bounds b) {
  constexpr double kLargestShape = 1e3, kError = 1e-10;
  if (x.is_undefined() || !(a.high > 0 && b.high > 0)) return Bounds::undefined();
  if (x.high < 0 || x.low > 1) return Bounds::undefined();
  if (!(a.low > 0 && b.low > 0 && std::max(a.high, b.high) < kLargestShape)) return {0, 1};
  const Bounds value = Bounds::positive(incomplete_beta(x.low, a.high, b.low),
                                        incomplete_beta(x.high, a.low, b.high), kError);
  return b.low < 1 ? Bounds{std::max(value.low - kError, 0.0), value.high + kError} : value;
}

inline Bounds normal_density(Bounds a) {
  return exp(Bounds::exactly(-0.5) * (abs(a) * abs(a)) + Bounds::exactly(-kLogRootTwoPi));
}

// Of a function that rises between `least` and `greatest`, and has no value elsewhere.
template <class Function>
Bounds rising(Function function, Bounds a, double least = -kInf, double greatest = kInf) {
  if (a.high < least || a.low > greatest) return Bounds::undefined();
  return Bounds::rounded(function(std::max(a.low, least)), function(std::min(a.high, greatest)));
}

inline Bounds normal_quantile(Bounds a) {
  constexpr double kSmallest = 1e-300;
  const auto quantile = [](double p) {
    return p < kSmallest ? -kInf : p < 1 ? normal_quantile(p) : kInf;
  };
  if (a.high >= 0) a.high = std::max(a.high, kSmallest);
  const Bounds z = rising(quantile, a, 0, 1);
  return z.is_undefined() ? z : z + Bounds{-kSpecialFunctionError, kSpecialFunctionError};
}

// clang-format off
inline Bounds asin(Bounds a) { return rising([](double u) { return std::asin(u); }, a, -1, 1); }
inline Bounds acos(Bounds a) { return -rising([](double u) { return -std::acos(u); }, a, -1, 1); }
inline Bounds atan(Bounds a) { return rising([](double u) { return std::atan(u); }, a); }
inline Bounds sinh(Bounds a) { return rising([](double u) { return std::sinh(u); }, a); }
inline Bounds cosh(Bounds a) { return rising([](double u) { return std::cosh(u); }, abs(a)); }
inline Bounds asinh(Bounds a) { return rising([](double u) { return std::asinh(u); }, a); }
inline Bounds acosh(Bounds a) { return rising([](double u) { return std::acosh(u); }, a, 1); }
inline Bounds atanh(Bounds a) { return rising([](double u) { return std::atanh(u); }, a, -1, 1); }
// clang-format on

// Of a sine or cosine, from its values and slopes at the ends. Within less than half a period it
// turns at most once.
inline Bounds wave(Bounds a, std::pair<double, double> values, std::pair<double, double> slopes) {
  if (!(a.width() < 3)) return {-1, 1};
  const Bounds ends =
      Bounds::rounded(std::min(values.first, values.second), std::max(values.first, values.second));
  return {slopes.first < 0 && slopes.second > 0 ? -1 : ends.low,
          slopes.first > 0 && slopes.second < 0 ? 1 : ends.high};
}

inline Bounds sin(Bounds a) {
  return wave(a, {std::sin(a.low), std::sin(a.high)}, {std::cos(a.low), std::cos(a.high)});
}
inline Bounds cos(Bounds a) {
  return wave(a, {std::cos(a.low), std::cos(a.high)}, {-std::sin(a.low), -std::sin(a.high)});
}
inline Bounds tan(Bounds a) { return sin(a) * reciprocal(cos(a)); }

}  // namespace ordlife
