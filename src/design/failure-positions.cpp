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

// The censored units that were seen at the end of each cell. One with two bounds is half at each.
Numbers inspected_counts(const std::vector<Observation>& units, const std::vector<Cell>& cells) {
  Numbers counts(cells.size());
  const auto precedes = [](double time, const Cell& cell) { return time < cell.end; };
  for (const Observation& unit : units) {
    if (unit.lower == unit.upper) continue;
    const bool has_two_bounds = std::isfinite(unit.lower) && std::isfinite(unit.upper);
    for (double bound : {unit.lower, unit.upper}) {
      const auto next = std::upper_bound(cells.begin(), cells.end(), bound, precedes);
      if (std::isfinite(bound) && next != cells.begin())
        counts[next - cells.begin() - 1] += has_two_bounds ? unit.count / 2 : unit.count;
    }
  }
  return counts;
}

// Turnbull's estimate has a position at each exact failure, and at each time of inspection. Its
// steps alone would not do: each is level over many inspections, and too high at the first of them.
// An estimate of 0 or 1 only says that no unit had failed or none was left, and is no position.
void add_interval_censored(const std::vector<Observation>& units,
                           std::vector<FailurePosition>& out) {
  constexpr double kLeastCount = 1e-4;  // Less is what the search leaves in an empty cell.
  const double n = total_count(units);
  const auto add = [&](double x, double below, double count) {
    if (!(count > kLeastCount && below > kLeastCount && below < n - kLeastCount)) return;
    const double mean = (below + 0.5) / (n + 1);
    out.push_back({x, mean, below / n, mean * (1 - mean) / (n + 2), count});
  };
  const std::vector<Cell> cells = turnbull(units, kSameTime);
  const Numbers inspected = inspected_counts(units, cells);
  double failed = 0;
  for (size_t i = 0; i < cells.size(); ++i) {
    const double count = -(n - failed) * std::expm1(-cells[i].cumhaz);
    if (cells[i].is_exact) add(cells[i].end, failed + count / 2, count);
    failed += count;
    add(cells[i].end, failed, inspected[i]);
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
