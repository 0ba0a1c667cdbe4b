// A test of perfect ranking that assumes no family.
//
// The statistic is Kendall's: the share of pairs of units whose values are in the opposite order
// to their ranks (each as rank / (set size + 1)). Its law under perfect ranking depends only on
// the design, and is simulated.
#pragma once

#include "math/constants.h"
#include "math/random.h"

namespace ordlife {

struct RankTest {
  double statistic;
  double expected;  // under perfect ranking
  double p_value;
};

RankTest test_ranking(const Numbers& values, const Numbers& rank, const Numbers& set_size,
                      size_t reps, Seed seed);

}  // namespace ordlife
