// Censors drawn lifetimes as a design does, or by the scheme that an observed sample shows.
//
// In such a scheme each unit has a window of observation, which does not depend on its lifetime. A
// failure before the window is left-censored, one after it is right-censored, and one within it is
// seen as finely as the inspections allow. A unit that is inspected once has a window of no length.
#pragma once

#include <string>

#include "design/follow-up.h"
#include "design/inspections.h"
#include "design/sample.h"
#include "math/random.h"

namespace ordlife {

class Censoring {
 public:
  // `lowest` is the bottom of the support. Throws if the sample does not show its scheme.
  Censoring(const Part& design, double lowest);

  // `drawn.x` holds lifetimes.
  void apply(Part& drawn, Random& random) const;

  // What was inferred, in words. Empty, if the design is known.
  std::string assumptions() const;

 private:
  void stop_test(Part& drawn) const;
  void find_scheme();
  double match_share_inspected_once() const;
  Bracket draw_window(size_t i, Random& random) const;
  Bracket observe(size_t i, double life, Bracket window, Random& random) const;
  std::string describe_limits() const;
  std::string describe_ends() const;
  const Observation& first_unit(Seen seen) const;

  const Part& design_;
  double lowest_;
  std::vector<Observation> units_;  // empty, unless the scheme is inferred from them
  std::vector<Seen> seen_;
  CensoringTimes limits_, ends_;
  Inspections inspections_;
  bool has_limits_ = false;
  size_t stopping_failure_ = 0;  // of a Type II test
  double inspected_once_ = 0;    // the share of the left- and right-censored units
};

}  // namespace ordlife
