#include "design/turnbull.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <tuple>

#include "math/error.h"
#include "math/threads.h"

namespace ordlife {
namespace {

constexpr double kScoreTolerance = 1e-8;  // for each unit
constexpr int kMostIterations = 20000;
constexpr int kMostHalvings = 40;
constexpr double kLeastCurvature = 1e-9;

// `count` units that failed in the cells from `first` up to, but without, `end`.
struct Span {
  size_t first, end;
  double count;
};

// Totals by cell, of amounts that are each added to a run of cells.
class RunTotals {
 public:
  explicit RunTotals(size_t cells) : change_(cells + 1) {}

  void add(size_t first, size_t end, double amount) {
    if (first >= end) return;
    change_[first] += amount;
    change_[end] -= amount;
  }

  Numbers totals() const {
    Numbers totals(change_.size() - 1);
    std::partial_sum(change_.begin(), change_.end() - 1, totals.begin());
    return totals;
  }

 private:
  Numbers change_;
};

// The sum before each of `values`, and then their total.
Numbers sums_before(const Numbers& values) {
  Numbers sums(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
  return sums;
}

// The failures that may lie in each cell.
Numbers failures_by_cell(const std::vector<Span>& spans, size_t cells) {
  RunTotals failures(cells);
  for (const Span& span : spans) failures.add(span.first, span.end, span.count);
  return failures.totals();
}

// The steps of the rising sequence from 0 that is nearest to moment / weight in weighted least
// squares, by pooling adjacent violators.
Numbers isotonic_steps(const Numbers& moment, const Numbers& weight) {
  struct Pool {
    size_t first;
    double moment, weight;
    double mean() const { return moment / weight; }
  };
  std::vector<Pool> pools;
  for (size_t j = 0; j < moment.size(); ++j) {
    Pool pool{j, moment[j], weight[j]};
    while (!pools.empty() && pools.back().mean() >= pool.mean()) {
      const Pool& last = pools.back();
      pool = {last.first, last.moment + pool.moment, last.weight + pool.weight};
      pools.pop_back();
    }
    pools.push_back(pool);
  }
  Numbers steps(moment.size());
  double reached = 0;
  for (const Pool& pool : pools) {
    if (pool.mean() <= 0) continue;
    steps[pool.first] = pool.mean() - reached;
    reached = pool.mean();
  }
  return steps;
}

// Maximises  sum over spans of count * log(1 - exp(-(the span's sum of h))) - sum of survivors * h
// over h >= 0. Every cell has survivors and lies in a span, so the maximum is finite.
class HazardSearch {
 public:
  HazardSearch(std::vector<Span> spans, Numbers survivors, double units)
      : spans_(std::move(spans)),
        survivors_(std::move(survivors)),
        failures_(failures_by_cell(spans_, survivors_.size())),
        tolerance_(kScoreTolerance * units),
        odds_(spans_.size()) {}

  Numbers maximum() {
    move_to(life_table());
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      if (is_maximum()) return cumhaz_;
      check_interrupt();
      em_step();
      convex_minorant_step();
    }
    throw Error(Cause::Numerical,
                "Turnbull's estimate of the distribution did not converge in " +
                    std::to_string(kMostIterations) +
                    " iterations. Round the bounds of the intervals to fewer distinct times.");
  }

 private:
  size_t size() const { return survivors_.size(); }

  // Each failure is shared equally among its cells. Where none has two, this is the maximum.
  Numbers life_table() const {
    RunTotals shares(size());
    for (const Span& span : spans_) {
      shares.add(span.first, span.end, span.count / static_cast<double>(span.end - span.first));
    }
    Numbers cumhaz = shares.totals();
    for (size_t j = 0; j < size(); ++j) cumhaz[j] = std::log1p(cumhaz[j] / survivors_[j]);
    return cumhaz;
  }

  void move_to(Numbers cumhaz) {
    cumhaz_ = std::move(cumhaz);
    total_ = sums_before(cumhaz_);
    RunTotals gain(size());
    for (size_t i = 0; i < spans_.size(); ++i) {
      const Span& span = spans_[i];
      odds_[i] = 1 / std::expm1(total_[span.end] - total_[span.first]);
      gain.add(span.first, span.end, span.count * odds_[i]);
    }
    score_ = gain.totals();
    for (size_t j = 0; j < size(); ++j) score_[j] -= survivors_[j];
  }

  // No score is positive, and those of the cells that hold mass are zero.
  bool is_maximum() const {
    double slack = 0;
    for (size_t j = 0; j < size(); ++j) {
      if (score_[j] > tolerance_) return false;
      slack += cumhaz_[j] * std::abs(score_[j]);
    }
    return slack <= tolerance_;
  }

  // The missing data are Poisson counts by cell, of which a failure shows that one is positive.
  void em_step() {
    Numbers next = cumhaz_;
    for (size_t j = 0; j < size(); ++j) next[j] *= 1 + score_[j] / (survivors_[j] + failures_[j]);
    move_to(std::move(next));
  }

  // Newton's step in H with the Hessian's diagonal, kept rising, and halved until it gains.
  void convex_minorant_step() {
    Numbers curvature(size(), kLeastCurvature), moment(size());
    for (size_t i = 0; i < spans_.size(); ++i) {
      const Span& span = spans_[i];
      const double bend = span.count * odds_[i] * (1 + odds_[i]);
      curvature[span.end - 1] += bend;
      if (span.first > 0) curvature[span.first - 1] += bend;
    }
    for (size_t j = 0; j < size(); ++j) {
      moment[j] = curvature[j] * total_[j + 1] + score_[j] - (j + 1 < size() ? score_[j + 1] : 0);
    }
    Numbers next = isotonic_steps(moment, curvature);
    for (int halving = 0; halving < kMostHalvings; ++halving) {
      if (gain_at(next) > 0) {
        move_to(std::move(next));
        return;
      }
      for (size_t j = 0; j < size(); ++j) next[j] = (next[j] + cumhaz_[j]) / 2;
    }
  }

  // The rise of the log-likelihood, from the changes, so that a small one is not lost to rounding.
  double gain_at(const Numbers& next) const {
    Numbers change(size());
    double gain = 0;
    for (size_t j = 0; j < size(); ++j) {
      change[j] = next[j] - cumhaz_[j];
      gain -= survivors_[j] * change[j];
    }
    const Numbers moved = sums_before(change), total = sums_before(next);
    for (size_t i = 0; i < spans_.size(); ++i) {
      const Span& span = spans_[i];
      if (total[span.end] == total[span.first]) return -kInf;
      gain += span.count * std::log1p(-odds_[i] * std::expm1(moved[span.first] - moved[span.end]));
    }
    return gain;
  }

  std::vector<Span> spans_;
  Numbers survivors_, failures_;
  double tolerance_;
  Numbers cumhaz_, total_, score_;
  Numbers odds_;  // of surviving each span
};

// `spans` over the cells that are `kept` alone, with equal ones merged.
std::vector<Span> renumbered(std::vector<Span> spans, const std::vector<size_t>& kept,
                             size_t cells) {
  std::vector<size_t> number(cells + 1);
  for (size_t k : kept) number[k + 1] = 1;
  std::partial_sum(number.begin(), number.end(), number.begin());
  for (Span& span : spans) span = {number[span.first], number[span.end], span.count};
  std::sort(spans.begin(), spans.end(), [](const Span& a, const Span& b) {
    return std::tie(a.first, a.end) < std::tie(b.first, b.end);
  });
  std::vector<Span> merged;
  for (const Span& span : spans) {
    if (!merged.empty() && merged.back().first == span.first && merged.back().end == span.end) {
      merged.back().count += span.count;
    } else {
      merged.push_back(span);
    }
  }
  return merged;
}

// A cell that may hold a failure, and that nobody is known to have survived, is fatal. The failures
// that it explains say nothing of the other cells.
void settle_fatal_cells(std::vector<Cell>& cells, std::vector<Span>& spans,
                        const std::vector<size_t>& innermost, const Numbers& survivors) {
  const Numbers failures = failures_by_cell(spans, cells.size());
  Numbers is_fatal(cells.size());
  for (size_t k : innermost) {
    if (survivors[k] > 0 || failures[k] == 0) continue;
    is_fatal[k] = 1;
    cells[k].cumhaz = kInf;
  }
  const Numbers fatal = sums_before(is_fatal);
  const auto is_explained = [&](const Span& span) { return fatal[span.end] > fatal[span.first]; };
  spans.erase(std::remove_if(spans.begin(), spans.end(), is_explained), spans.end());
}

// `unwithdrawn` counts the units that have entered and have not been right-censored, failed or not.
void count_at_risk(std::vector<Cell>& cells, const Numbers& unwithdrawn) {
  double failed = 0;
  for (size_t k = 0; k < cells.size(); ++k) {
    cells[k].at_risk = std::max(0.0, unwithdrawn[k] - failed);
    failed -= cells[k].at_risk * std::expm1(-cells[k].cumhaz);
  }
}

}  // namespace

std::vector<Observation> observations_of(const Units& units) {
  std::vector<Observation> observations(units.size);
  for (size_t i = 0; i < units.size; ++i) {
    observations[i] = {units.entry_of(i), units.lower[i], units.upper_of(i), units.count_of(i)};
  }
  return observations;
}

Numbers distinct_times(Numbers times, double tolerance) {
  std::sort(times.begin(), times.end());
  const auto is_same = [&](double kept, double next) {
    return kept == next || (std::isfinite(kept) && next - kept <= tolerance * std::abs(kept));
  };
  size_t count = 0;
  for (double time : times) {
    if (count == 0 || !is_same(times[count - 1], time)) times[count++] = time;
  }
  times.resize(count);
  return times;
}

std::vector<Cell> turnbull(const std::vector<Observation>& observations, double tolerance) {
  Numbers times;
  for (const Observation& seen : observations) {
    if (times.empty() || seen.entry != times.front()) times.push_back(seen.entry);
    if (seen.lower != seen.upper) times.push_back(seen.lower);
    times.push_back(seen.upper);
  }
  times = distinct_times(std::move(times), tolerance);
  const auto cell_after = [&](double time) {
    return static_cast<size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  };
  std::vector<Cell> cells;
  for (double time : times) cells.push_back({time});

  // Mass lies only in the innermost cells: from a lower bound to an upper bound or an entry.
  std::vector<bool> opens(cells.size() + 1), closes(cells.size());
  RunTotals survived(cells.size()), unwithdrawn(cells.size());
  std::vector<Span> spans;
  double units = 0;
  for (const Observation& seen : observations) {
    const size_t entered = cell_after(seen.entry), end = cell_after(seen.upper);
    const size_t first = std::min(cell_after(seen.lower), end - 1);
    const bool is_exact = seen.lower >= times[end - 1];
    const bool has_failed = is_exact || seen.upper < kInf;
    if (is_exact) cells[first].is_exact = true;
    if (has_failed) spans.push_back({first, end, seen.count});
    opens[first] = true;
    closes[end - 1] = true;
    closes[entered - 1] = true;
    survived.add(entered, first, seen.count);
    unwithdrawn.add(std::min(entered, first), has_failed ? cells.size() : first, seen.count);
    units += seen.count;
  }
  const Numbers survivors = survived.totals();
  std::vector<size_t> innermost;
  for (size_t k = 0; k < cells.size(); ++k) {
    if (opens[k] && closes[k]) innermost.push_back(k);
  }

  settle_fatal_cells(cells, spans, innermost, survivors);
  const Numbers failures = failures_by_cell(spans, cells.size());
  std::vector<size_t> unknown;
  Numbers their_survivors;
  for (size_t k : innermost) {
    if (failures[k] == 0) continue;
    unknown.push_back(k);
    their_survivors.push_back(survivors[k]);
  }
  const Numbers cumhaz = HazardSearch(renumbered(std::move(spans), unknown, cells.size()),
                                      std::move(their_survivors), units)
                             .maximum();
  for (size_t j = 0; j < unknown.size(); ++j) cells[unknown[j]].cumhaz = cumhaz[j];
  count_at_risk(cells, unwithdrawn.totals());
  return cells;
}

}  // namespace ordlife
