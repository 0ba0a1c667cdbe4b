// Censors drawn lifetimes as a design does, or as an observed sample seems to have been.
//
// Where the stopping rule is unknown, censoring is taken to be independent of the lifetimes. A
// right-censored unit keeps its censoring time, and any other draws one from the Kaplan-Meier
// estimate of the censoring times, beyond its own failure. Intervals that fit one schedule of
// inspections give that schedule to every unit; otherwise a unit is inspected at its own bounds,
// and on at the same spacing.
#pragma once

#include "math/random.h"
#include "model/product-limit.h"
#include "model/sample.h"

namespace ordlife {

class Censoring {
 public:
  explicit Censoring(const Part& design);

  // `drawn.x` holds lifetimes.
  void apply(Part& drawn, Random& random) const;

 private:
  bool is_right_censored(size_t i) const;
  void find_schedule();
  double censoring_time(size_t i, Random& random) const;
  void stop_test(Part& drawn) const;
  void inspect(size_t i, double& lower, double& upper) const;

  const Part& design_;
  bool is_observed_;  // the censoring is inferred from the values
  Steps uncensored_;
  Numbers schedule_;
  double exact_above_ = kInf;
};

}  // namespace ordlife
