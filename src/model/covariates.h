// Covariates as the user gave them, and their distinct rows.
#pragma once

#include <vector>

#include "math/constants.h"

namespace ordlife {

// A view of a model matrix without its intercept, stored by columns.
struct Covariates {
  const double* values = nullptr;
  const double* offset = nullptr;  // or null
  size_t rows = 0;
  int columns = 0;

  const double* column(int j) const { return values + static_cast<size_t>(j) * rows; }
  double offset_of(size_t row) const { return offset == nullptr ? 0 : offset[row]; }
};

// Rows that agree in every covariate and offset have one pattern. Patterns are numbered in order of
// their first rows.
struct Patterns {
  static Patterns of(const std::vector<Covariates>& tables);
  // Takes each row for a pattern of its own.
  static Patterns each_of(size_t rows);

  std::vector<int> by_row;
  std::vector<int> first_row;  // by pattern
};

}  // namespace ordlife
