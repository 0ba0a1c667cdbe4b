// Small dense linear algebra. Eigen stays behind this header.
#pragma once

#include <vector>

#include "math/vector.h"

namespace ordlife {

// A symmetric matrix as L L'.
class Cholesky {
 public:
  explicit Cholesky(const Matrix& matrix);

  bool positive_definite() const { return positive_definite_; }
  const Matrix& lower() const { return lower_; }
  Vector solve(Vector right) const;
  Matrix inverse() const;
  double log_determinant() const;

 private:
  Matrix lower_;
  int n_;
  bool positive_definite_;
};

// Solves |A| x = right, where |A| has A's eigenvectors and the sizes of its eigenvalues.
Vector solve_with_absolute_eigenvalues(const Matrix& matrix, const Vector& right);

// The positive definite X for which X A X = B, where A and B are positive definite too.
Matrix solve_riccati(const Matrix& a, const Matrix& b);

struct QuadratureRule {
  std::vector<double> node;
  std::vector<double> weight;  // these sum to 1
};

// Gauss's rules for the standard normal, and for Beta(a, b).
QuadratureRule gauss_normal(int points);
QuadratureRule gauss_beta(int points, double a, double b);

// Adds the sum of x[i] x[i + lag] to total[lag], for every lag, by Fourier transform.
void add_lagged_products(const double* x, size_t count, double* total);

}  // namespace ordlife
