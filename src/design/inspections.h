// How finely a failure is seen between a unit's first and last inspections.
//
// Inspections are evenly spaced on a ruler: time, log time, or the count of the times that the
// units share. A unit with an interval is inspected at its bounds, and on at that spacing. A unit
// with an exact time is watched throughout. A censored unit shows neither, and takes the spacing of
// another at random. So bins, a common schedule and visits of a unit's own are one mechanism.
#pragma once

#include <string>
#include <vector>

#include "design/follow-up.h"

namespace ordlife {

// (lower, upper], or one time.
struct Bracket {
  double lower, upper;
};

class Ruler {
 public:
  enum Kind : std::uint8_t { Linear, Logarithmic, Schedule };
  // A schedule has at least two `times`, and goes on at its last spacing.
  explicit Ruler(Kind kind = Linear, Numbers times = {}) : kind_(kind), times_(std::move(times)) {}

  Kind kind() const { return kind_; }
  double position(double time) const;
  double time(double position) const;

 private:
  Kind kind_;
  Numbers times_;
};

class Inspections {
 public:
  Inspections() = default;
  // Throws if the intervals do not show how a unit would have been seen at another age.
  Inspections(const std::vector<Observation>& units, double lowest);

  // Whether a failure at this age may be seen only within an interval.
  bool is_inspected_at(double life) const {
    return has_intervals_ && life > inspected_ages_.lower && life <= inspected_ages_.upper;
  }
  // The spacing of unit i's inspections on the ruler; 0 if it is watched.
  double draw_step(size_t i, Random& random) const;
  // The same for `count` units like it: calls visit(step, units) for each step that occurs.
  void draw_step_counts(size_t i, double count, Random& random,
                        const std::function<void(double, double)>& visit) const;
  // What is seen of unit i if it fails at `life`, which lies within its `window` of observation.
  Bracket bracket(size_t i, double life, Bracket window, double step) const;

  // Whether every left-censored unit just failed before its first inspection on a common schedule.
  bool explains_left_censoring() const { return explains_left_censoring_; }
  // Whether the units with exact times had no limit, while others had a first inspection.
  bool watches_from_start() const { return watches_from_start_; }
  // Empty, if no unit has an interval.
  std::string assumption() const;

 private:
  // Inspections at anchor + k * step on the ruler. A step of 0 is watching, and NaN is unknown.
  struct Grid {
    double anchor, step;
    bool is_inspected = false;  // and not watched, though its step is unknown
  };

  Grid grid_of(const Observation& unit, Seen seen) const;
  void collect_steps(const std::vector<Observation>& units);
  void find_watched_ages(const Numbers& exact, const std::vector<Bracket>& intervals);
  void find_common_grid(const std::vector<Observation>& units, double lowest);
  void check_steps_ignore_age(double last_limit) const;

  Ruler ruler_;
  std::vector<Grid> grids_;
  Numbers steps_, inspected_steps_;      // of the units that show one, and those above 0
  Steps step_law_, inspected_step_law_;  // the same, weighted by counts
  Bracket inspected_ages_{-kInf, kInf};
  double last_bound_ = -kInf;
  double common_anchor_ = kNaN;
  bool has_intervals_ = false, has_exact_ = false, has_watched_units_ = false;
  bool watches_from_start_ = false, explains_left_censoring_ = false;
};

}  // namespace ordlife
