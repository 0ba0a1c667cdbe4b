#include "design/spacings.h"

#include <algorithm>

#include "math/error.h"

namespace ordlife {
namespace {

// Truncated units follow the law of those that reach the earliest entry time.
void add_spacings_of_units(const std::vector<Observation>& units, Rows& rows) {
  double start = kInf;
  for (const Observation& unit : units) start = std::min(start, unit.entry);
  double previous = std::max(start, rows.lowest());
  for (const Observation& unit : units) {
    double unspaced = unit.count;
    if (is_exact(unit) && unit.lower > previous) {
      rows.add_between(previous, unit.lower);
      previous = unit.lower;
      --unspaced;
    }
    if (unspaced > 0) rows.add_between(unit.lower, unit.upper, unspaced);
  }
  rows.add_between(previous, kInf);
  for (const Observation& unit : units) rows.add_entry(unit.entry, unit.count);
  rows.add_entry(start);
}

// The gaps between records never shrink, so the product of their probabilities is not consistent.
// Records are a Poisson process in the cumulative hazard, and its spacings replace the hazards.
void replace_hazards_of_records(const PooledSample& pooled, Tail tail, Rows& rows) {
  const double sign = tail == Tail::Upper ? kUpperRecords : kLowerRecords;
  Numbers values;
  for (const PooledSample::Series& series : pooled.series) {
    if (series.scheme->tail() != tail) continue;
    for (double x : series.records->lower) {
      if (x > rows.lowest()) values.push_back(x);
    }
  }
  std::sort(values.begin(), values.end(), [&](double a, double b) { return sign * a < sign * b; });
  values.erase(std::unique(values.begin(), values.end()), values.end());
  for (size_t i = 0; i < values.size(); ++i) {
    rows.add_point(values[i], tail == Tail::Upper ? kHazard : kReversedHazard, -1);
    if (i == 0) {
      rows.add_row(kRecordLevel, {values[i], sign});
    } else {
      rows.add_row(kRecordGap, {values[i], values[i - 1], sign});
    }
  }
}

[[noreturn]] void refuse_without_failures(const std::vector<Observation>& units) {
  const auto is_survivor = [](const Observation& unit) { return unit.upper == kInf; };
  if (std::all_of(units.begin(), units.end(), is_survivor)) {
    throw Error(Cause::NoMle,
                "No unit failed, so there are no spacings. For a lower bound on life, assume a "
                "shape in weibayes().");
  }
  throw Error(Cause::Input,
              "Spacings lie between lifetimes that were seen exactly, and these are all censored. "
              "Use `fit_mle()`, which takes the probability of each interval.");
}

}  // namespace

void add_spacings(const PooledSample& pooled, Rows& rows) {
  if (pooled.series.empty() && std::none_of(pooled.units.begin(), pooled.units.end(), is_exact))
    refuse_without_failures(pooled.units);
  for (const PooledSample::Series& series : pooled.series)
    series.scheme->add_rows(*series.records, rows);
  rows.select_one_unit();
  for (Tail tail : {Tail::Upper, Tail::Lower}) replace_hazards_of_records(pooled, tail, rows);
  if (!pooled.units.empty()) add_spacings_of_units(pooled.units, rows);
}

}  // namespace ordlife
