// An orthonormal basis W for the columns of a model matrix X, by Gram-Schmidt: X = W R and W = X T.
// In W's coefficients a calendar year, 1 / kelvin or their squares are as well conditioned as any
// covariate.
#pragma once

#include <optional>
#include <vector>

#include "model/model-matrix.h"

namespace ordlife {

class Basis {
 public:
  // For `capacity` columns in all.
  Basis(size_t rows, int capacity) : matrix_(rows), to_basis_(capacity), from_basis_(capacity) {}

  // Adds a column, orthogonal to those before and with a mean square of 1. If the others already
  // span it, to rounding error, this adds nothing and gives the ones that are involved.
  std::optional<std::vector<int>> add_orthonormal(Numbers column);

  // Adds a column whose coefficient stays as it is; only its part along the orthonormal columns is
  // taken out. These come last.
  void add_unscaled(Numbers column);

  int orthonormal_columns() const { return orthonormal_; }
  ModelMatrix& matrix() { return matrix_; }
  const ModelMatrix& matrix() const { return matrix_; }

  // R and T, which are upper triangular. W's coefficients are R b, and X's are T w.
  const Matrix& to_basis() const { return to_basis_; }
  const Matrix& from_basis() const { return from_basis_; }

 private:
  double take_out_orthonormal(Numbers& column);
  void append(Numbers column, double unit);

  ModelMatrix matrix_;
  Matrix to_basis_;
  Matrix from_basis_;
  Numbers sizes_;  // the root mean squares of X's columns
  int orthonormal_ = 0;
};

}  // namespace ordlife
