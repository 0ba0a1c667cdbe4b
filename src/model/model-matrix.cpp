#include "model/model-matrix.h"

#include <algorithm>
#include <array>

#include "math/threads.h"

namespace ordlife {

namespace {

// So many rows of all the columns stay in the processor's cache.
constexpr size_t kBlockRows = 512;

}  // namespace

MatrixBlock ModelMatrix::block(size_t first, int columns) const {
  return {columns_.data(), columns, first, static_cast<int>(std::min(kBlockRows, rows_ - first))};
}

void ModelMatrix::add_product(const Vector& factors, Numbers& out) const {
  for (size_t first = 0; first < rows_; first += kBlockRows) {
    kernels().add_product(block(first, factors.size()), factors.begin(), &out[first]);
  }
}

Vector ModelMatrix::cross_product(const Numbers& y, int columns) const {
  Vector sums(columns);
  for (size_t first = 0; first < rows_; first += kBlockRows) {
    kernels().add_cross_product(block(first, columns), &y[first], sums.begin());
  }
  return sums;
}

std::vector<Vector> ModelMatrix::weighted_cross_product(const Numbers& weight,
                                                        const ModelMatrix& other) const {
  std::vector<Vector> sums;
  sums.reserve(width());
  for (int j = 0; j < width(); ++j) sums.emplace_back(&other == this ? j + 1 : other.width());
  std::array<double, kBlockRows> weighted;
  for (size_t first = 0; first < rows_; first += kBlockRows) {
    if (first > 0) check_interrupt();
    for (int j = 0; j < width(); ++j) {
      const MatrixBlock right = other.block(first, sums[j].size());
      std::fill_n(weighted.begin(), padded(right.rows), 0.0);
      kernels().add_weighted(&columns_[j][first], {&weight[first], 1}, right.rows, weighted.data());
      kernels().add_cross_product(right, weighted.data(), sums[j].begin());
    }
  }
  return sums;
}

}  // namespace ordlife
