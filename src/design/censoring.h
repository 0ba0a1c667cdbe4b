// Censors drawn lifetimes by the scheme that an observed sample shows.
//
// In such a scheme each unit has a window of observation, which does not depend on its lifetime. A
// failure before the window is left-censored, one after it is right-censored, and one within it is
// seen as finely as the inspections allow. A unit that is inspected once has a window of no length.
#pragma once

#include <string>

#include "design/follow-up.h"
#include "design/inspections.h"
#include "design/population.h"
#include "math/random.h"

namespace ordlife {

// The scheme of some rows of a sample.
class Censoring {
 public:
  // `lowest` is the bottom of the support. Fails if the rows do not show their scheme.
  Censoring(const Units& sample, std::vector<size_t> rows, double lowest);

  // Those rows of `drawn.lower` hold lifetimes.
  void apply(Units& drawn, Random& random) const;
  // For rows with counts: draws the lifetimes too, and appends a row for units that are seen alike.
  void draw_counted(Population& population, Random& random, Units& drawn) const;

  // What was inferred, in words.
  std::string assumptions() const;
  // Whether some units were right-censored, but not all at one time.
  bool has_several_ends() const { return ends_.distinct() > 0 && !ends_.is_common(); }

 private:
  class CountedDraw;

  void find_scheme();
  double match_share_inspected_once() const;
  Bracket draw_window(size_t i, Random& random) const;
  double time_of_only_inspection(size_t i) const {
    return seen_[i] == Seen::Left ? units_[i].upper : units_[i].lower;
  }
  Bracket observe(size_t i, double life, Bracket window, double step) const;
  std::string describe_limits() const;
  std::string describe_ends() const;
  const Observation& first_unit(Seen seen) const;

  double lowest_;
  double last_time_ = -kInf;  // that the sample mentions
  std::vector<size_t> rows_;
  std::vector<Observation> units_;
  std::vector<int> patterns_;
  std::vector<Seen> seen_;
  CensoringTimes limits_, ends_;
  Inspections inspections_;
  bool has_limits_ = false;
  size_t stopping_failure_ = 0;  // of a Type II test
  double inspected_once_ = 0;    // the share of the left- and right-censored units
};

// An accelerated test stops each stress at its own time. So where right-censored units fall into a
// few groups of equal covariates, and show no common stop, each group has a scheme of its own.
class GroupedCensoring {
 public:
  GroupedCensoring(const Units& sample, double lowest);

  void apply(Units& drawn, Random& random) const;
  // This replaces the rows of `drawn`.
  void draw_counted(Population& population, Random& random, Units& drawn) const;
  std::string assumptions() const;

 private:
  std::vector<Censoring> groups_;
};

}  // namespace ordlife
