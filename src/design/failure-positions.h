// Where the failures of a pooled sample lie in its law, as estimated without a family.
#pragma once

#include <vector>

#include "design/turnbull.h"

namespace ordlife {

struct FailurePosition {
  double x;
  double mean;      // of the distribution function there; i / (n + 1) in a complete sample
  double midpoint;  // of the empirical one's step; (i - 1/2) / n
  double variance;  // about the mean
  double count;     // the units that it stands for
};

// `units` are in the order of a PooledSample, and none is truncated. `out` is in rising order.
void find_failure_positions(const std::vector<Observation>& units,
                            std::vector<FailurePosition>& out);

}  // namespace ordlife
