#include "model/covariates.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>

namespace ordlife {

namespace {

std::vector<std::uint64_t> hash_rows(const std::vector<const double*>& columns, size_t rows) {
  constexpr std::uint64_t kMultiplier = 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio
  std::vector<std::uint64_t> hashes(rows);
  for (const double* column : columns) {
    for (size_t i = 0; i < rows; ++i) {
      const double value = column[i] + 0.0;  // -0 becomes 0
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof bits);
      const std::uint64_t mixed = (hashes[i] ^ bits ^ bits >> 32U) * kMultiplier;
      hashes[i] = mixed ^ mixed >> 29U;
    }
  }
  return hashes;
}

}  // namespace

// A hash table with linear probing, at most half full.
Patterns Patterns::of(const std::vector<Covariates>& tables) {
  constexpr int kVacant = -1;
  const size_t rows = tables.empty() ? 0 : tables.front().rows;
  std::vector<const double*> columns;
  for (const Covariates& table : tables) {
    for (int j = 0; j < table.columns; ++j) columns.push_back(table.column(j));
    if (table.offset != nullptr) columns.push_back(table.offset);
  }
  const std::vector<std::uint64_t> hashes = hash_rows(columns, rows);
  const auto are_equal = [&](size_t a, size_t b) {
    return hashes[a] == hashes[b] && std::all_of(columns.begin(), columns.end(),
                                                 [&](const double* x) { return x[a] == x[b]; });
  };

  size_t capacity = 2;
  while (capacity < 2 * rows) capacity *= 2;
  std::vector<int> slots(capacity, kVacant);
  Patterns patterns{std::vector<int>(rows), {}};
  for (size_t row = 0; row < rows; ++row) {
    size_t slot = hashes[row] & (capacity - 1);
    while (slots[slot] != kVacant && !are_equal(patterns.first_row[slots[slot]], row)) {
      slot = (slot + 1) & (capacity - 1);
    }
    if (slots[slot] == kVacant) {
      slots[slot] = static_cast<int>(patterns.first_row.size());
      patterns.first_row.push_back(static_cast<int>(row));
    }
    patterns.by_row[row] = slots[slot];
  }
  return patterns;
}

Patterns Patterns::each_of(size_t rows) {
  Patterns patterns{std::vector<int>(rows), std::vector<int>(rows)};
  std::iota(patterns.by_row.begin(), patterns.by_row.end(), 0);
  std::iota(patterns.first_row.begin(), patterns.first_row.end(), 0);
  return patterns;
}

}  // namespace ordlife
