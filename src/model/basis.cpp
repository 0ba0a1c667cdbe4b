#include "model/basis.h"

#include <cmath>

#include "math/threads.h"

namespace ordlife {

namespace {

// A column is spanned by others if what they leave of it is this small beside the terms that
// cancel.
constexpr double kSpanned = 1e-11;
// One that shrinks to this share is projected again, which is enough (Kahan and Parlett).
constexpr double kCancelled = 1e-3;

// Squares of values beyond this range may overflow or underflow.
constexpr double kExtreme = 1e140;

double root_mean_square(const Numbers& column, size_t rows) {
  const auto count = static_cast<double>(rows);
  const double size = std::sqrt(
      kernels().sum_rows(column.data(), {column.data(), 1}, static_cast<int>(rows)) / count);
  if (size > 1 / kExtreme && size < kExtreme) return size;
  double length = 0;
  for (double value : column) length = std::hypot(length, value);
  return length / std::sqrt(count);
}

}  // namespace

// Fills in the new column of R above the diagonal, and returns the size of what is left.
double Basis::take_out_orthonormal(Numbers& column) {
  check_interrupt();
  const int j = matrix_.width();
  double size = root_mean_square(column, matrix_.rows());
  sizes_.resize(j);
  sizes_.push_back(size);
  for (int i = 0; i < j; ++i) to_basis_[i][j] = 0;
  for (int pass = 0; pass < 2 && orthonormal_ > 0; ++pass) {
    Vector along = matrix_.cross_product(column, orthonormal_);
    for (int i = 0; i < orthonormal_; ++i) {
      along[i] /= -static_cast<double>(matrix_.rows());
      to_basis_[i][j] -= along[i];
    }
    matrix_.add_product(along, column);
    const double before = size;
    size = root_mean_square(column, matrix_.rows());
    if (size > kCancelled * before) break;
  }
  for (int i = 0; i < j; ++i) {
    from_basis_[i][j] = 0;
    for (int k = i; k < j; ++k) from_basis_[i][j] -= from_basis_[i][k] * to_basis_[k][j];
  }
  from_basis_[j][j] = 1;
  return size;
}

void Basis::append(Numbers column, double unit) {
  const int j = matrix_.width();
  to_basis_[j][j] = unit;
  for (int i = 0; i <= j; ++i) from_basis_[i][j] /= unit;
  const double factor = 1 / unit;
  for (double& value : column) value *= factor;
  matrix_.append(std::move(column));
}

std::optional<std::vector<int>> Basis::add_orthonormal(Numbers column) {
  constexpr double kInvolved = 1e-8;  // of the largest term
  const int j = matrix_.width();
  const double left = take_out_orthonormal(column);
  const auto term = [&](int i) { return std::abs(from_basis_[i][j]) * sizes_[i]; };
  double cancelling = 0;
  for (int i = 0; i <= j; ++i) cancelling += term(i);
  if (left > kSpanned * cancelling) {
    append(std::move(column), left);
    ++orthonormal_;
    return std::nullopt;
  }
  std::vector<int> involved;
  for (int i = 0; i < j; ++i) {
    if (term(i) > kInvolved * cancelling) involved.push_back(i);
  }
  return involved;
}

void Basis::add_unscaled(Numbers column) {
  take_out_orthonormal(column);
  append(std::move(column), 1);
}

}  // namespace ordlife
