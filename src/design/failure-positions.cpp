#include "design/failure-positions.h"

#include <algorithm>

#include "math/error.h"

namespace ordlife {
namespace {

double total_count(const std::vector<Observation>& units) {
  double total = 0;
  for (const Observation& unit : units) total += unit.count;
  return total;
}

// Each has a position of its own.
void check_number_of_failures(const std::vector<Observation>& units) {
  double failures = 0;
  for (const Observation& unit : units) failures += unit.upper < kInf ? unit.count : 0;
  if (failures <= kMostDrawnRows) return;
  throw Error(Cause::Input, "A distance takes at most " + format_number(kMostDrawnRows, 8) +
                                " failures, and these data have " + format_number(failures, 15) +
                                ". Use `fit_mps()` or `fit_mle()`.");
}

// A failure among y units at risk multiplies the survival function by a Beta(y, 1) variate. That
// gives the mean, which is Herd and Johnson's position, and the variance; both are exact under
// progressive censoring. The steps are Kaplan and Meier's.
void add_right_censored(const std::vector<Observation>& units, std::vector<FailurePosition>& out) {
  check_number_of_failures(units);
  double at_risk = total_count(units), mean = 0, empirical = 0, squared_variation = 0;
  for (const Observation& unit : units) {
    if (unit.upper == kInf) {
      at_risk -= unit.count;
      continue;
    }
    for (auto tied = static_cast<size_t>(unit.count); tied > 0; --tied) {
      const double step = (1 - empirical) / at_risk;
      mean += (1 - mean) / (at_risk + 1);
      squared_variation += (1 + squared_variation) / (at_risk * (at_risk + 2));
      out.push_back(
          {unit.lower, mean, empirical + step / 2, square(1 - mean) * squared_variation, 1});
      empirical += step;
      --at_risk;
    }
  }
}

// Turnbull's estimate is known at the end of each cell that holds mass. Where it reaches 1 inside
// a cell it only says that no unit was left, which is no position.
void add_interval_censored(const std::vector<Observation>& units,
                           std::vector<FailurePosition>& out) {
  constexpr double kLeastCount = 1e-4;  // Less is what the search leaves in an empty cell.
  const double n = total_count(units);
  double failed = 0;
  for (const Cell& cell : turnbull(units, kSameTime)) {
    const double count = -(n - failed) * std::expm1(-cell.cumhaz);
    const double below = failed + (cell.is_exact ? count / 2 : count);
    failed += count;
    if (!(count > kLeastCount && below < n - kLeastCount) || cell.end == kInf) continue;
    const double mean = (below + 0.5) / (n + 1);
    out.push_back(
        {cell.end, mean, cell.is_exact ? below / n : mean, mean * (1 - mean) / (n + 2), count});
  }
}

}  // namespace

void find_failure_positions(const std::vector<Observation>& units,
                            std::vector<FailurePosition>& out) {
  out.clear();
  const bool has_intervals = std::any_of(units.begin(), units.end(), [](const Observation& unit) {
    return unit.lower < unit.upper && unit.upper < kInf;
  });
  if (has_intervals) {
    add_interval_censored(units, out);
  } else {
    add_right_censored(units, out);
  }
}

}  // namespace ordlife
