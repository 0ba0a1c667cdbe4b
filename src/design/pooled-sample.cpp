#include "design/pooled-sample.h"

#include <algorithm>

#include "math/error.h"

namespace ordlife {
namespace {

void check_counts(const std::vector<Observation>& units) {
  for (const Observation& unit : units) {
    if (!is_exact(unit) || unit.count == std::floor(unit.count)) continue;
    throw Error(Cause::Input, "Spacings and distances put whole units in order, but the value " +
                                  format_number(unit.lower) + " has a weight of " +
                                  format_number(unit.count) + ". Use `fit_mle()`.");
  }
}

// If some strata were lost sooner than others, those that are left would follow another mixture.
void check_common_window(const PooledSample& pooled) {
  const double end = pooled.first_censoring_time();
  for (const Observation& unit : pooled.units) {
    if (unit.entry == -kInf && unit.lower <= end && (is_exact(unit) || unit.upper == kInf))
      continue;
    throw Error(Cause::Input,
                "Spacings and distances have no consistent form for ranked units that were "
                "censored, unless all the survivors were seen last at one time, after every "
                "failure. Use `fit_mle()`.");
  }
}

}  // namespace

void PooledSample::pool(const Sample& sample) {
  units.clear();
  series.clear();
  strata = {};
  for (const Part& part : sample) part.scheme->pool(part.units, *this);
  std::sort(units.begin(), units.end(), [](const Observation& a, const Observation& b) {
    return a.lower != b.lower ? a.lower < b.lower : a.upper < b.upper;
  });
  check_counts(units);
  if (is_stratified()) check_common_window(*this);
  if (!series.empty() && (is_stratified() || !strata.is_balanced())) {
    throw Error(Cause::Input,
                "Spacings and distances have no form for records that are pooled with ranked "
                "units or groups. Use `fit_mle()`.");
  }
}

void PooledSample::add(const Observation& unit, const Stratum& stratum) {
  if (unit.count == 0) return;
  units.push_back(unit);
  strata.add(stratum, unit.count);
}

double PooledSample::first_censoring_time() const {
  const auto first = std::find_if_not(units.begin(), units.end(), is_exact);
  return first == units.end() ? kInf : first->lower;
}

}  // namespace ordlife
