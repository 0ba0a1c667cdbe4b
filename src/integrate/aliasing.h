// The error of a trapezoid sum, from the rules of two, three and four times its step.
//
// Each of those errs by a Fourier coefficient of the integrand: at 1/2, 1/3 and 1/4 of the
// frequency at which the sum itself does. For a smooth integrand they fall at least geometrically.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "math/special.h"

namespace ordlife {

class Aliasing {
 public:
  static constexpr int kPhases = 12;
  using Phases = std::array<double, kPhases>;  // sums over every twelfth node

  // Everything is relative to `size`.
  Aliasing(const Phases& part, double size) {
    const auto every = [&](int stride, int first) {
      double sum = 0;
      for (int i = first; i < kPhases; i += stride) sum += part[i];
      return sum / size;
    };
    const double a = every(3, 0), b = every(3, 1), c = every(3, 2);
    const double p = every(4, 0), q = every(4, 1), r = every(4, 2), s = every(4, 3);
    half_ = std::abs(p + r - q - s);
    third_ = std::sqrt((square(a - b) + square(b - c) + square(c - a)) / 2);
    quarter_ = std::sqrt(square(p - r) + square(q - s));
  }

  // When every second node is dropped. That can vanish by chance, so the sums over every third
  // node, which cannot, vouch for it.
  double change() const { return std::max(half_, third_ * std::sqrt(third_)); }

  // The sum's own, if the coefficients go on falling as they have begun. Mostly it is below the
  // square of the change, but not where the integrand has features of two sizes.
  double error() const {
    const double half = std::max(half_, third_ * square(fall(quarter_, third_)));
    const double per_sixth = fall(third_, half);
    return half * per_sixth * square(per_sixth);
  }

 private:
  static double fall(double from, double to) { return to < from ? to / from : 1; }

  double half_, third_, quarter_;
};

// What an Aliasing's error may be, where `change` is allowed.
inline double error_allowed_with(double change) {
  constexpr double kMargin = 5, kFinest = 1e-6;
  return std::max(kMargin * square(change), std::min(change, kFinest));
}

}  // namespace ordlife
