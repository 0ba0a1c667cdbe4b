// The expected number of units at risk in a progressively censored test, as a function of the
// cumulative hazard. On that scale the test is a pure death process, whatever the family.
#pragma once

#include <vector>

#include "math/constants.h"

namespace ordlife {

// By Jensen's uniformization: over a span in which no state has a rate above r, the process is a
// discrete chain that steps at the events of a Poisson process of rate r.
class ProgressiveAtRisk {
 public:
  // `at_risk` has the units that remain after each number of failures, from none.
  explicit ProgressiveAtRisk(const Numbers& at_risk);

  double operator()(double cumhaz) const;
  // Beyond this cumulative hazard the test has ended, to double precision.
  double end() const { return end_; }

 private:
  struct Span {
    double start;
    double rate;
    Numbers at_risk;  // expected, after each number of steps
  };
  std::vector<Span> spans_;
  double end_ = 0;
};

}  // namespace ordlife
