// The parts of a table of polynomial pieces: where pieces lie, and how one is fitted at
// Chebyshev's points.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "trace/kernels.h"

namespace ordlife {

// A range, and its own coordinate t in [-1, 1].
struct Span {
  Span() = default;
  Span(double from, double to) : centre((from + to) / 2), scale(2 / (to - from)) {}

  double to_t(double x) const { return (x - centre) * scale; }
  double from_t(double t) const { return centre + t / scale; }
  Span half(bool upper) const { return {from_t(upper ? 0 : -1), from_t(upper ? 1 : 0)}; }

  double centre = 0;
  double scale = 1;  // dt / dx
};

// Cuts each octave of the positive numbers into 2^Bits equal pieces. Piece 0 starts at 1.
template <int Bits>
struct Octaves {
  static constexpr int kPerOctave = 1 << Bits;

  static int piece_of(double x) {
    std::int64_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    return static_cast<int>((bits >> kShift) - kOne);
  }
  static double start_of(int piece) {
    const std::int64_t bits = (piece + kOne) << kShift;
    double x = 0;
    std::memcpy(&x, &bits, sizeof x);
    return x;
  }

 private:
  static constexpr int kShift = 52 - Bits;
  static constexpr std::int64_t kOne = std::int64_t{1023} << Bits;
};

// In t, falling.
const Polynomial& chebyshev_points();

// The Chebyshev series through these values at those points.
Polynomial chebyshev_series(const Polynomial& values);

// The size of its last terms. For a smooth function this exceeds the error of the series.
inline double chebyshev_tail(const Polynomial& series) {
  return std::abs(series[kPolynomialTerms - 2]) + std::abs(series[kPolynomialTerms - 1]);
}

// The same polynomial, in powers of t.
Polynomial chebyshev_to_powers(const Polynomial& series);

}  // namespace ordlife
