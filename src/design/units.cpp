#include "design/units.h"

#include <numeric>

#include "math/error.h"

namespace ordlife {
namespace {

constexpr const char* kWithoutRedrawing =
    "Use what needs no redrawing: profile or Wald intervals, `compare_fits()` without `reps`, and "
    "`plot()`.";

}  // namespace

double Units::total() const {
  return count.empty() ? static_cast<double>(size)
                       : std::accumulate(count.begin(), count.end(), 0.0);
}

bool Units::is_censored() const { return !upper.empty() && lower != upper; }

void Units::check_whole_counts() const {
  for (double value : count) {
    if (value == std::round(value)) continue;
    throw Error(Cause::Input, "This sample cannot be redrawn, because the weight " +
                                  format_number(value) + " is no whole number of units. " +
                                  kWithoutRedrawing);
  }
}

void check_drawn_rows(double rows) {
  if (rows <= kMostDrawnRows) return;
  throw Error(
      Cause::Input,
      std::string("This sample cannot be redrawn, because more than 10,000,000 of its units "
                  "would each get a time of their own. ") +
          kWithoutRedrawing);
}

std::vector<size_t> Units::repeated_rows() const {
  check_whole_counts();
  check_drawn_rows(total());
  std::vector<size_t> rows;
  for (size_t i = 0; i < size; ++i) rows.insert(rows.end(), static_cast<size_t>(count_of(i)), i);
  return rows;
}

Units Units::single_units(const std::vector<size_t>& rows) const {
  return {rows.size(), select(lower, rows),  select(upper, rows), select(entry, rows),
          {},          select(pattern, rows)};
}

}  // namespace ordlife
