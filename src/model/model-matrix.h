// A tall matrix X and its products, in the kernels' vector instructions. Every array with an
// element for each row is padded with zeros, as blank() is.
#pragma once

#include <vector>

#include "math/vector.h"
#include "trace/kernels.h"

namespace ordlife {

class ModelMatrix {
 public:
  explicit ModelMatrix(size_t rows) : rows_(rows) {}

  size_t rows() const { return rows_; }
  int width() const { return static_cast<int>(columns_.size()); }
  const Numbers& column(int j) const { return columns_[j]; }
  Numbers blank() const { return Numbers(padded(static_cast<int>(rows_))); }

  void append(Numbers column) { columns_.push_back(std::move(column)); }
  void remove_first() { columns_.erase(columns_.begin()); }

  // out += X factors, over as many columns as there are factors.
  void add_product(const Vector& factors, Numbers& out) const;
  // X' y, over the first `columns`.
  Vector cross_product(const Numbers& y, int columns) const;

  // X' diag(weight) Y, as a vector for each column of X. If Y is X, vector j ends at element j.
  std::vector<Vector> weighted_cross_product(const Numbers& weight, const ModelMatrix& other) const;

 private:
  MatrixBlock block(size_t first, int columns) const;

  size_t rows_;
  std::vector<Numbers> columns_;
};

}  // namespace ordlife
