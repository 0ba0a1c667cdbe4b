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
  // The test is followed no further than the cumulative hazard `until`.
  explicit ProgressiveAtRisk(const Numbers& at_risk, double until = kInf);

  double operator()(double cumhaz) const;
  // `until`, or any earlier cumulative hazard at which the test has ended to double precision.
  double end() const { return end_; }

  struct State {
    double chance;
    double at_risk;
    double failures_to_come;
  };
  // Those in which the test may still be running at the end.
  const std::vector<State>& last_states() const { return last_states_; }

 private:
  struct Span {
    double start;
    double rate;
    Numbers at_risk;  // expected, after each number of steps
  };
  std::vector<Span> spans_;
  std::vector<State> last_states_;
  double end_ = 0;
};

// The same from the end of `before`, when no more units are withdrawn until the last failure. A
// unit is then at risk if it has survived, and too few of the others have failed.
class AtRiskWithoutWithdrawals {
 public:
  explicit AtRiskWithoutWithdrawals(const ProgressiveAtRisk& before);

  double operator()(double cumhaz) const;
  double end() const { return end_; }

 private:
  std::vector<ProgressiveAtRisk::State> states_;
  double start_;
  double end_;
};

}  // namespace ordlife
