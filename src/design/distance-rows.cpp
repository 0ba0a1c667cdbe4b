#include "design/distance-rows.h"

#include <algorithm>

#include "math/error.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// What one failure adds to a distance between probabilities.
struct Comparison {
  Divergence divergence;
  double position;
  double weight;
  double sharpness;  // Near the position, the term is this times the squared difference.
};

Comparison compare(Criterion criterion, const FailurePosition& at) {
  const double p = at.midpoint;
  switch (criterion) {
    case Criterion::LeastSquares:
      return {kSquaredDifference, at.mean, 1, 1};
    case Criterion::WeightedLeastSquares:
      return {kSquaredDifference, at.mean, 1 / at.variance, 1 / at.variance};
    case Criterion::CramerVonMises:
      return {kSquaredDifference, p, 1, 1};
    case Criterion::RightTail:
      return {kInRightTail, p, 1, 1 / (1 - p)};
    case Criterion::LeftTail:
      return {kInLeftTail, p, 1, 1 / p};
    default:
      return {kInBothTails, p, 1, 1 / (p * (1 - p))};
  }
}

void check_form(const PooledSample& pooled, double lowest) {
  if (!pooled.series.empty()) {
    throw Error(Cause::Input,
                "No minimum-distance estimate from records is consistent, since the first few "
                "records decide it. Use `fit_mps()` or `fit_mle()`.");
  }
  const auto is_truncated = [&](const Observation& unit) { return unit.entry > lowest; };
  if (std::any_of(pooled.units.begin(), pooled.units.end(), is_truncated)) {
    throw Error(Cause::Input,
                "A distance compares distribution functions, and truncated units do not show "
                "theirs before they entered. Use `fit_mps()` or `fit_mle()`.");
  }
}

// On the lowest point every model has G = 0, so a failure there only takes up a position.
void check_failure_at_lowest(Divergence divergence, const Rows& rows) {
  if (divergence != kInBothTails && divergence != kInLeftTail) return;
  throw Error(Cause::Input,
              rows.describe_failure_at_lowest("the support starts and this distance is infinite"));
}

}  // namespace

void DistanceRows::add(const PooledSample& pooled, Rows& rows) {
  check_form(pooled, rows.lowest());
  find_failure_positions(pooled.units, positions_);
  while (!positions_.empty() && positions_.back().x >= rows.highest()) positions_.pop_back();
  if (positions_.empty()) {
    throw Error(Cause::NoMle,
                "A distance needs a time by which some units had failed and others had not, and "
                "these data have none. If no unit failed, assume a shape in weibayes().");
  }
  rows.select_one_unit();
  if (criterion_ == Criterion::Percentile) {
    add_percentiles(pooled.strata, rows);
  } else {
    add_probabilities(rows);
  }
}

// The multiple gives the rows an expected sum of about -1 at the truth.
void DistanceRows::add_probabilities(Rows& rows) {
  double expected = 0, total = 0, first_moment = 0, second_moment = 0;
  for (const FailurePosition& at : positions_) {
    const Comparison one = compare(criterion_, at);
    const double sharpness = at.count * one.sharpness;
    expected += sharpness * at.variance;
    total += sharpness;
    first_moment += sharpness * one.position;
    second_moment += sharpness * square(one.position);
  }
  multiple_ = 1 / expected;
  total_variation_ = multiple_ * (second_moment - square(first_moment) / total);
  for (const FailurePosition& at : positions_) {
    const Comparison one = compare(criterion_, at);
    if (at.x > rows.lowest()) {
      rows.add_position(at.x, one.position, one.divergence, multiple_ * at.count * one.weight);
    } else {
      check_failure_at_lowest(one.divergence, rows);
    }
  }
}

// Errors are measured in the standard deviation of the failure times.
void DistanceRows::add_percentiles(const RankMixture& strata, Rows& rows) {
  find_levels(strata);
  const double least = positions_.front().x, range = positions_.back().x - least;
  double total = 0, first_moment = 0, second_moment = 0;
  for (const FailurePosition& at : positions_) {
    const double share = range > 0 ? (at.x - least) / range : 0;
    total += at.count;
    first_moment += at.count * share;
    second_moment += at.count * square(share);
  }
  double spread = range * std::sqrt(second_moment / total - square(first_moment / total));
  if (!(spread > 0)) spread = least != 0 ? std::abs(least) : 1;
  multiple_ = 1 / square(spread);
  total_variation_ = total;
  for (size_t i = 0; i < positions_.size(); ++i)
    rows.add_row(kQuantile, {positions_[i].x, spread, levels_[i]}, positions_[i].count);
}

void DistanceRows::find_levels(const RankMixture& strata) {
  const auto has_mean = [](const FailurePosition& at, double mean) { return at.mean == mean; };
  if (strata.counts() == strata_of_levels_ &&
      std::equal(positions_.begin(), positions_.end(), means_of_levels_.begin(),
                 means_of_levels_.end(), has_mean))
    return;
  strata_of_levels_ = strata.counts();
  means_of_levels_.clear();
  levels_.clear();
  const bool is_balanced = strata.is_balanced();
  for (const FailurePosition& at : positions_) {
    const double log_survival = std::log1p(-at.mean), own = std::log(-log_survival);
    if (!is_balanced) check_interrupt();
    levels_.push_back(is_balanced ? own : strata.log_cumhaz_at(log_survival, own, law_));
    means_of_levels_.push_back(at.mean);
  }
}

}  // namespace ordlife
