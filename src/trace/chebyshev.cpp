#include "trace/chebyshev.h"

namespace ordlife {
namespace {

constexpr int kTerms = kPolynomialTerms;
using Basis = std::array<Polynomial, kTerms>;

// T(k) at point j. The angle is reduced while it is still a whole multiple of pi / (2 n).
double chebyshev_at_point(int k, int j) {
  return std::cos(std::acos(-1.0) * (k * (2 * j + 1) % (4 * kTerms)) / (2 * kTerms));
}

Polynomial combine(const Basis& basis, const Polynomial& weights) {
  Polynomial sum;
  kernels().combine_polynomials(basis.data(), weights, sum);
  return sum;
}

}  // namespace

const Polynomial& chebyshev_points() {
  static const Polynomial points = [] {
    Polynomial t{};
    for (int j = 0; j < kTerms; ++j) t[j] = chebyshev_at_point(1, j);
    return t;
  }();
  return points;
}

// A discrete cosine transform. Without their common part, the values leave less rounding error.
Polynomial chebyshev_series(const Polynomial& values) {
  static const Basis cosines = [] {
    Basis basis{};
    for (int j = 0; j < kTerms; ++j) {
      for (int k = 0; k < kTerms; ++k)
        basis[j][k] = (k == 0 ? 1 : 2) * chebyshev_at_point(k, j) / kTerms;
    }
    return basis;
  }();
  const double common = values[kTerms / 2];
  Polynomial changes = values;
  for (double& change : changes) change -= common;
  Polynomial series = combine(cosines, changes);
  series[0] += common;
  return series;
}

// T(k + 1) = 2 t T(k) - T(k - 1).
Polynomial chebyshev_to_powers(const Polynomial& series) {
  static const Basis powers = [] {
    Basis basis{};
    basis[0][0] = basis[1][1] = 1;
    for (int k = 2; k < kTerms; ++k) {
      for (int j = 0; j <= k; ++j)
        basis[k][j] = (j > 0 ? 2 * basis[k - 1][j - 1] : 0) - basis[k - 2][j];
    }
    return basis;
  }();
  return combine(powers, series);
}

}  // namespace ordlife
