// Prints the polynomials in src/trace/kernels-*.h. Each interpolates its function at Chebyshev
// points, in quadruple precision.
//   g++ tools/kernel-coefficients.cpp -lquadmath -o build/coefficients && build/coefficients
#include <quadmath.h>

#include <cstdio>
#include <vector>

using Quad = __float128;

const Quad kPi = acosq(-1);

Quad exp_series(Quad x) { return (expm1q(x) - x) / (x * x); }

Quad atanh_series(Quad square) { return (2 * atanhq(sqrtq(square)) / sqrtq(square) - 2) / square; }

Quad mills_ratio(Quad x) {
  if (x < 20) return erfcq(x / sqrtq(2)) * expq(x * x / 2) * sqrtq(kPi / 2);
  Quad fraction = x;
  for (int k = 200; k > 0; --k) fraction = x + k / fraction;
  return 1 / fraction;
}

// In t = (x - 5) / (x + 5).
Quad scaled_mills_ratio(Quad t) {
  const Quad x = 5 * (1 + t) / (1 - t);
  return (x + 5) * mills_ratio(x);
}

Quad log_gamma_series(Quad t) { return lgammaq(2 + t) / t; }

// Newton's divided differences, multiplied out.
void print_fit(const char* name, Quad (*f)(Quad), Quad low, Quad high, int terms) {
  std::vector<Quad> node(terms), coefficient(terms);
  for (int j = 0; j < terms; ++j) {
    node[j] = (low + high + (high - low) * cosq(kPi * (j + 0.5) / terms)) / 2;
    coefficient[j] = f(node[j]);
  }
  for (int k = 1; k < terms; ++k) {
    for (int j = terms - 1; j >= k; --j) {
      coefficient[j] = (coefficient[j] - coefficient[j - 1]) / (node[j] - node[j - k]);
    }
  }
  for (int k = terms - 2; k >= 0; --k) {
    for (int j = k; j < terms - 1; ++j) coefficient[j] -= node[k] * coefficient[j + 1];
  }
  std::printf("%s: ", name);
  for (Quad value : coefficient) std::printf("%.17g, ", static_cast<double>(value));
  std::printf("\n");
}

int main() {
  print_fit("exp", exp_series, -logq(2) / 2, logq(2) / 2, 10);
  print_fit("log", atanh_series, 0, 0.04, 8);
  print_fit("mills", scaled_mills_ratio, -1, 1, 24);
  print_fit("log gamma", log_gamma_series, -0.5, 0.5, 18);
}
