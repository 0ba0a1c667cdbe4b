// A sample as spacings and distances see it: the units of all its parts together, in order. They
// follow the mean of their own distribution functions, which is the parent's unless they were
// ranked out of balance.
#pragma once

#include <vector>

#include "design/rank-mixture.h"
#include "design/scheme.h"

namespace ordlife {

struct PooledSample {
  // Records are no units, and stay with their scheme.
  struct Series {
    const Scheme* scheme;
    const Units* records;
  };

  // Starts again with `sample`, which must outlive its use here. Fails if the pooled units have no
  // one law.
  void pool(const Sample& sample);

  // For schemes.
  void add(const Observation& unit, const Stratum& stratum = {});

  // Whether they differ in law, so that they vary less than independent draws from the mixture.
  bool is_stratified() const { return strata.counts().size() > 1; }
  // Of the earliest unit that had not failed; infinite if all did.
  double first_censoring_time() const;

  std::vector<Observation> units;  // by their lower bounds, with failures first
  RankMixture strata;
  std::vector<Series> series;
};

inline bool is_exact(const Observation& unit) { return unit.lower == unit.upper; }

}  // namespace ordlife
