// One question's measures by batch of replicates. Two estimators that saw the same samples err
// together, and the differences of their batch means show how well they can be told apart.
// Studies store it as doubles, in this layout, beside its Tally.
#pragma once

#include "study/tally.h"

namespace ordlife {

struct BatchedMean {
  static constexpr size_t kBatches = 40;  // replicate i is in batch i % kBatches

  RunningMean all;
  std::array<double, kBatches> counts, sums;

  void add(size_t replicate, double x) {
    all.add(x);
    ++counts[replicate % kBatches];
    sums[replicate % kBatches] += x;
  }

  // Each batch's part in the error of the mean. The variance of a mean, or of the difference of
  // two, is the sum of the squares of these, or of their differences.
  std::array<double, kBatches> influences() const {
    const double batches = std::min(all.count, static_cast<double>(kBatches));
    const double scale = std::sqrt(batches / (batches - 1)) / all.count;
    std::array<double, kBatches> parts{};
    for (size_t b = 0; b < kBatches; ++b) parts[b] = scale * (sums[b] - counts[b] * all.mean);
    return parts;
  }
};

struct BatchTally {
  enum Measure : std::uint8_t { kBias, kMse, kMae, kMre, kCoverage, kWidth, kMeasures };
  // R knows them by these names.
  static constexpr std::array<const char*, kMeasures> kNames = {"bias", "mse",      "mae",
                                                                "mre",  "coverage", "width"};

  std::array<BatchedMean, kMeasures> measures;

  void add(size_t replicate, const Outcome& outcome) {
    if (has_estimate(outcome)) {
      const double error = outcome.estimate - outcome.truth;
      measures[kBias].add(replicate, error);
      measures[kMse].add(replicate, square(error));
      measures[kMae].add(replicate, std::abs(error));
      measures[kMre].add(replicate, outcome.truth == 0 ? kNaN : std::abs(error / outcome.truth));
    }
    if (has_interval(outcome)) {
      measures[kCoverage].add(replicate, coverage(outcome));
      measures[kWidth].add(replicate, outcome.upper - outcome.lower);
    }
  }

  // Releases up to 0.5.0 add replicates to the Tally alone.
  bool has_all_of(const Tally& tally) const {
    return measures[kBias].all.count == tally.measures[Tally::kBias].count &&
           measures[kWidth].all.count == tally.measures[Tally::kWidth].count;
  }
};

}  // namespace ordlife
