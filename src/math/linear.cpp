#include "math/linear.h"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <unsupported/Eigen/FFT>

namespace ordlife {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < matrix.size(); ++j) result[i][j] = matrix[j][i];
  }
  return result;
}

// A B'. Eigen's products would add much to the library's size, for a few calls in a fit.
Matrix times_transposed(const Matrix& a, const Matrix& b) {
  Matrix result(a.size());
  for (int i = 0; i < a.size(); ++i) {
    for (int j = 0; j < a.size(); ++j) result[i][j] = dot(a[i], b[j], a.size());
  }
  return result;
}

// Golub and Welsch: nodes are the eigenvalues of the recurrence's matrix.
QuadratureRule gauss_rule(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside) {
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  QuadratureRule rule;
  for (Eigen::Index i = 0; i < diagonal.size(); ++i) {
    rule.node.push_back(solver.eigenvalues()(i));
    rule.weight.push_back(std::pow(solver.eigenvectors()(0, i), 2));
  }
  return rule;
}

}  // namespace

// Newton's method calls this millions of times on one or two parameters, where Eigen's set-up
// would cost more than the sums.
Cholesky::Cholesky(const Matrix& matrix)
    : lower_(matrix.size()), n_(matrix.size()), positive_definite_(true) {
  for (int i = 0; i < n_; ++i) {
    for (int j = 0; j <= i; ++j) {
      const double rest = matrix[i][j] - dot(lower_[i], lower_[j], j);
      lower_[i][j] = i == j ? std::sqrt(std::abs(rest)) : rest / lower_[j][j];
      if (i == j && !(rest > 0 && rest < kInf)) positive_definite_ = false;
    }
  }
}

Vector Cholesky::solve(Vector right) const {
  for (int i = 0; i < n_; ++i) right[i] = (right[i] - dot(lower_[i], right, i)) / lower_[i][i];
  for (int i = n_ - 1; i >= 0; --i) {
    for (int j = i + 1; j < n_; ++j) right[i] -= lower_[j][i] * right[j];
    right[i] /= lower_[i][i];
  }
  return right;
}

Matrix Cholesky::inverse() const {
  Matrix result(n_);
  for (int i = 0; i < n_; ++i) {
    Vector row(n_);
    row[i] = 1;
    row = solve(std::move(row));
    std::copy(row.begin(), row.end(), result[i]);
  }
  return result;
}

double Cholesky::log_determinant() const {
  double total = 0;
  for (int i = 0; i < n_; ++i) total += 2 * std::log(lower_[i][i]);
  return total;
}

Vector solve_with_absolute_eigenvalues(const Matrix& matrix, const Vector& right) {
  const int n = matrix.size();
  Eigen::VectorXd unit(n);
  for (int j = 0; j < n; ++j) unit(j) = 1 / std::sqrt(std::max(std::abs(matrix[j][j]), 1e-300));
  const Eigen::MatrixXd scaled =
      unit.asDiagonal() * Eigen::Map<const RowMajor>(matrix[0], n, n) * unit.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(scaled);
  Vector result(n);
  for (int k = 0; k < n; ++k) {
    double along = 0;
    for (int j = 0; j < n; ++j) along += solver.eigenvectors()(j, k) * unit(j) * right[j];
    along /= std::max(std::abs(solver.eigenvalues()(k)), 1e-10);
    for (int j = 0; j < n; ++j) result[j] += along * solver.eigenvectors()(j, k) * unit(j);
  }
  return result;
}

// With B = L L' and L' A L = V D V', X is L V D^(-1/2) V' L'.
Matrix solve_riccati(const Matrix& a, const Matrix& b) {
  const int n = a.size();
  const Cholesky factor(b);
  const Matrix upper = transposed(factor.lower());
  const Matrix inner = times_transposed(times_transposed(upper, a), upper);
  const Eigen::MatrixXd copy = Eigen::Map<const RowMajor>(inner[0], n, n);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(copy);
  Matrix scaled(n);  // D^(-1/4) V'
  for (int k = 0; k < n; ++k) {
    const double scale = std::pow(solver.eigenvalues()(k), -0.25);
    for (int j = 0; j < n; ++j) scaled[k][j] = scale * solver.eigenvectors()(j, k);
  }
  const Matrix root = times_transposed(factor.lower(), scaled);
  return times_transposed(root, root);
}

QuadratureRule gauss_normal(int points) {
  Eigen::VectorXd beside(points - 1);
  for (int k = 1; k < points; ++k) beside(k - 1) = std::sqrt(k);
  return gauss_rule(Eigen::VectorXd::Zero(points), beside);
}

QuadratureRule gauss_beta(int points, double a, double b) {
  // The Jacobi recurrence on (0, 1), from the terms of its continued fraction.
  const auto term = [&](int i) {
    const int whole = i / 2;
    const double k = whole;
    if (i < 2) return i * a / (a + b);
    const double top = i % 2 == 0 ? k * (k + b - 1) : (k + a) * (k + a + b - 1);
    return top / ((i + a + b - 2) * (i + a + b - 1));
  };
  Eigen::VectorXd diagonal(points);
  Eigen::VectorXd beside(points - 1);
  for (int k = 0; k < points; ++k) {
    diagonal(k) = term(2 * k) + term(2 * k + 1);
    if (k > 0) beside(k - 1) = std::sqrt(term(2 * k - 1) * term(2 * k));
  }
  return gauss_rule(diagonal, beside);
}

void add_lagged_products(const double* x, size_t count, double* total) {
  size_t length = 4;
  while (length < 2 * count) length *= 2;
  Numbers series(x, x + count);
  series.resize(length);
  Eigen::FFT<double> fft;
  std::vector<std::complex<double>> spectrum;
  fft.fwd(spectrum, series);
  for (std::complex<double>& value : spectrum) value = std::norm(value);
  fft.inv(series, spectrum);
  for (size_t lag = 0; lag < count; ++lag) total[lag] += series[lag];
}

}  // namespace ordlife
