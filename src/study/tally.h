// One question's running summary. It has a fixed size, and takes replicates in order, so it is the
// same to the last bit however they were computed. Studies store it as doubles, in this layout.
#pragma once

#include "study/replicates.h"

namespace ordlife {

// Welford's updates.
struct RunningMean {
  double count, mean, squares;

  void add(double x) {
    ++count;
    if (!std::isfinite(x + mean)) {
      mean += x;
      squares = kNaN;
      return;
    }
    const double offset = x - mean;
    mean += offset / count;
    squares += offset * (x - mean);
  }
  double value() const { return count > 0 ? mean : kNaN; }
  double standard_error() const { return std::sqrt(squares / (count - 1) / count); }
};

inline bool has_estimate(const Outcome& outcome) { return outcome.estimate_cause == 0; }

inline bool has_interval(const Outcome& outcome) {
  return !std::isnan(outcome.lower) && !std::isnan(outcome.upper);
}

// 1 if the interval holds the truth, and 0 if not.
inline double coverage(const Outcome& outcome) {
  if (std::isnan(outcome.truth)) return kNaN;
  return outcome.lower <= outcome.truth && outcome.truth <= outcome.upper ? 1 : 0;
}

struct Tally {
  static constexpr size_t kBatches = 100;
  enum Measure : std::uint8_t {
    kMean,
    kBias,
    kMse,
    kRisk,
    kCoverage,
    kWidth,
    kLower,
    kUpper,
    kMeasures
  };

  std::array<RunningMean, kMeasures> measures;
  std::array<double, 16> estimate_causes, interval_causes;  // counts, by Cause
  double first_failure;                                     // counted from 1; 0 if none
  double failed_refits;
  std::array<RunningMean, kBatches> batch_mse;  // replicate i is in batch i % kBatches

  void add(size_t replicate, const Outcome& outcome, Loss loss) {
    ++estimate_causes.at(static_cast<size_t>(outcome.estimate_cause));
    ++interval_causes.at(static_cast<size_t>(outcome.interval_cause));
    if (first_failure == 0 && outcome.estimate_cause + outcome.interval_cause > 0) {
      first_failure = static_cast<double>(replicate + 1);
    }
    failed_refits += outcome.failed_refits;
    if (has_estimate(outcome)) {
      const double error = outcome.estimate - outcome.truth;
      measures[kMean].add(outcome.estimate);
      measures[kBias].add(error);
      measures[kMse].add(square(error));
      measures[kRisk].add(loss(outcome.estimate, outcome.truth));
      batch_mse[replicate % kBatches].add(square(error));
    }
    if (has_interval(outcome)) {
      measures[kCoverage].add(coverage(outcome));
      measures[kWidth].add(outcome.upper - outcome.lower);
      measures[kLower].add(outcome.lower);
      measures[kUpper].add(outcome.upper);
    }
  }
};

// The reference's mean squared error over ours. Its standard error comes from the batches, so it
// allows for the two having seen the same samples.
inline std::pair<double, double> relative_efficiency(const Tally& ours, const Tally& reference) {
  const RunningMean &own = ours.measures[Tally::kMse], &other = reference.measures[Tally::kMse];
  const auto influence = [](const RunningMean& batch, const RunningMean& all) {
    return batch.count / all.count * (batch.mean / all.mean - 1);
  };
  double variance = 0, batches = 0;
  for (size_t b = 0; b < Tally::kBatches; ++b) {
    variance +=
        square(influence(reference.batch_mse[b], other) - influence(ours.batch_mse[b], own));
    if (ours.batch_mse[b].count + reference.batch_mse[b].count > 0) ++batches;
  }
  const double ratio = other.value() / own.value();
  return {ratio, ratio * std::sqrt(variance * batches / (batches - 1))};
}

}  // namespace ordlife
