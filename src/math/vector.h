// Vectors and square matrices whose size is known at run time. Small ones do not allocate, since a
// study makes millions of them.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <memory>

#include "math/constants.h"

namespace ordlife {

template <class T, int InPlace>
class SmallArray {
 public:
  SmallArray() = default;
  explicit SmallArray(int size, T value = T{}) {
    allocate(size);
    std::fill_n(data_, size, value);
  }
  SmallArray(const SmallArray& other) { copy(other); }
  SmallArray(SmallArray&& other) noexcept { take(other); }
  SmallArray& operator=(const SmallArray& other) {
    if (this != &other) copy(other);
    return *this;
  }
  SmallArray& operator=(SmallArray&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }
  ~SmallArray() = default;

  int size() const { return size_; }
  T& operator[](std::ptrdiff_t i) { return data_[i]; }
  const T& operator[](std::ptrdiff_t i) const { return data_[i]; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }

  bool operator==(const SmallArray& other) const {
    return std::equal(begin(), end(), other.begin(), other.end());
  }
  bool operator!=(const SmallArray& other) const { return !(*this == other); }

 private:
  void allocate(int size) {
    if (size == size_) return;
    heap_.reset(size > InPlace ? new T[size] : nullptr);
    data_ = heap_ ? heap_.get() : in_place_.data();
    size_ = size;
  }

  void copy(const SmallArray& other) {
    allocate(other.size_);
    for (int i = 0; i < size_; ++i) data_[i] = other.data_[i];
  }

  void take(SmallArray& other) {
    if (!other.heap_) return copy(other);
    heap_ = std::move(other.heap_);
    data_ = heap_.get();
    size_ = other.size_;
    other.allocate(0);
  }

  std::array<T, InPlace> in_place_;
  std::unique_ptr<T[]> heap_;
  T* data_ = in_place_.data();
  int size_ = 0;
};

inline constexpr int kSmallSize = 8;
using Vector = SmallArray<double, kSmallSize>;

class Matrix {
 public:
  Matrix() = default;
  explicit Matrix(int size) : cells_(size * size), size_(size) {}

  int size() const { return size_; }
  double* operator[](std::ptrdiff_t row) { return &cells_[row * size_]; }
  const double* operator[](std::ptrdiff_t row) const { return &cells_[row * size_]; }

 private:
  SmallArray<double, kSmallSize * kSmallSize> cells_;
  int size_ = 0;
};

// Of the first n elements.
template <class A, class B>
double dot(const A& a, const B& b, int n) {
  double total = 0;
  for (int j = 0; j < n; ++j) total += a[j] * b[j];
  return total;
}

// A set of coordinates.
inline constexpr int kMaxCoordinates = 256;
using Mask = std::bitset<kMaxCoordinates>;
inline Mask only(int j) { return Mask().set(j); }

// One argument of a batch: a value for each point, or one that all points share.
struct Column {
  const double* data;
  bool varies;

  double operator[](size_t i) const { return data[varies ? i : 0]; }
  Column from(size_t first) const { return {varies ? data + first : data, varies}; }
};
using Columns = SmallArray<Column, kSmallSize>;

// A batch in which every point is `point`.
inline Columns shared_columns(const Vector& point) {
  Columns columns(point.size());
  for (int j = 0; j < point.size(); ++j) columns[j] = {&point[j], false};
  return columns;
}

template <class Batch>
Batch columns_from(Batch columns, size_t first) {
  for (Column& column : columns) column = column.from(first);
  return columns;
}

}  // namespace ordlife
