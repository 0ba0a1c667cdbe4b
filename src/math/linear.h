// Small dense linear algebra on the leading n by n block. Eigen stays behind this header.
#pragma once

#include <vector>

#include "math/constants.h"

namespace ordlife {

// A symmetric matrix as L L'.
class Cholesky {
 public:
  Cholesky(const Matrix& matrix, int n);

  bool positive_definite() const { return positive_definite_; }
  const Matrix& lower() const { return lower_; }
  Vector solve(Vector right) const;
  Matrix inverse() const;

 private:
  Matrix lower_;
  int n_;
  bool positive_definite_;
};

// Solves |A| x = right, where |A| has A's eigenvectors and the sizes of its eigenvalues.
Vector solve_with_absolute_eigenvalues(const Matrix& matrix, const Vector& right, int n);

struct NullDirection {
  double singular_ratio;  // the smallest singular value over the largest
  Vector direction;
};

// How nearly the n columns of `rows` depend on each other, once each is scaled to length 1.
NullDirection weakest_direction(const std::vector<Vector>& rows, int n);

struct QuadratureRule {
  std::vector<double> node;
  std::vector<double> weight;  // these sum to 1
};

// Gauss's rules for the standard normal, and for Beta(a, b).
QuadratureRule gauss_normal(int points);
QuadratureRule gauss_beta(int points, double a, double b);

// Adds the sum of x[i] x[i + lag] to total[lag], for every lag, by Fourier transform.
void add_lagged_products(const double* x, size_t count, double* total);

inline double dot(const Vector& a, const Vector& b, int n) {
  double total = 0;
  for (int j = 0; j < n; ++j) total += a[j] * b[j];
  return total;
}

}  // namespace ordlife
