// What every scheme records of its observations, as columns.
#pragma once

#include <string>
#include <vector>

#include "math/special.h"

namespace ordlife {

inline constexpr int kNoMode = -1;

// Row i stands for count[i] units, which were seen from entry[i] and failed in (lower[i],
// upper[i]], or at lower[i] == upper[i]. Rows with the same covariates have the same pattern. A
// design has a size, but no values yet.
struct Units {
  size_t size = 0;
  Numbers lower;
  Numbers upper;             // empty if every unit failed at `lower`
  Numbers entry;             // empty if every unit was seen from the start
  Numbers count;             // empty if each row is one unit
  std::vector<int> pattern;  // empty without covariates
  // The position of each failure's mode among the names, or kNoMode. Empty if none is seen.
  std::vector<int> mode = {};
  std::vector<std::string> mode_names = {};

  bool failed(size_t i) const { return upper.empty() || lower[i] == upper[i]; }
  double upper_of(size_t i) const { return upper.empty() ? lower[i] : upper[i]; }
  double entry_of(size_t i) const { return entry.empty() ? -kInf : entry[i]; }
  double count_of(size_t i) const { return count.empty() ? 1 : count[i]; }
  int pattern_of(size_t i) const { return pattern.empty() ? 0 : pattern[i]; }

  double total() const;
  bool is_censored() const;

  // Fails unless the counts are whole numbers, as they must be for units to be drawn.
  void check_whole_counts() const;
  // The number of each row, as often as its count. Fails beyond kMostDrawnRows.
  std::vector<size_t> repeated_rows() const;
  // Those rows, as one unit each.
  Units single_units(const std::vector<size_t>& rows) const;
};

inline constexpr double kMostDrawnRows = 1e7;
// Fails if a redrawn sample would need more rows than that.
void check_drawn_rows(double rows);

// The elements of `column` at `rows`. An empty column stays empty.
template <class Column>
Column select(const Column& column, const std::vector<size_t>& rows) {
  Column result;
  for (size_t i = 0; i < rows.size() && !column.empty(); ++i) result.push_back(column[rows[i]]);
  return result;
}

}  // namespace ordlife
