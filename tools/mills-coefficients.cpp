// Prints the polynomial behind mills() in src/math/kernels-body.h: (x + 5) M(x) in
// t = (x - 5) / (x + 5), interpolated at Chebyshev points in quadruple precision.
//   g++ tools/mills-coefficients.cpp -lquadmath -o build/mills && build/mills
#include <quadmath.h>

#include <cstdio>
#include <vector>

using Quad = __float128;

Quad mills_ratio(Quad x, Quad pi) {
  if (x < 20) return erfcq(x / sqrtq(2)) * expq(x * x / 2) * sqrtq(pi / 2);
  Quad fraction = x;
  for (int k = 200; k > 0; --k) fraction = x + k / fraction;
  return 1 / fraction;
}

int main() {
  const int terms = 24;
  const Quad pi = acosq(-1);
  std::vector<Quad> power(terms), previous(terms + 1), current(terms + 1);
  current[0] = 1;
  for (int k = 0; k < terms; ++k) {
    Quad weight = 0;
    for (int j = 0; j < terms; ++j) {
      const Quad angle = pi * (j + 0.5) / terms;
      const Quad x = 5 * (1 + cosq(angle)) / (1 - cosq(angle));
      weight += (x + 5) * mills_ratio(x, pi) * cosq(k * angle) * (k ? 2 : 1) / terms;
    }
    std::vector<Quad> next(terms + 1);
    for (int i = 0; i < terms; ++i) {
      power[i] += weight * current[i];
      next[i + 1] += (k ? 2 : 1) * current[i];
      next[i] -= previous[i];
    }
    previous = current;
    current = next;
  }
  for (Quad coefficient : power) std::printf("%.17g, ", static_cast<double>(coefficient));
}
