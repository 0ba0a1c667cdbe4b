// When the observation of each unit began or ended, for the conditional bootstrap of censored data.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "design/product-limit.h"
#include "design/turnbull.h"
#include "math/random.h"

namespace ordlife {

// A lifetime is censored on the left if it is only known to be below some time. `lowest` is the
// bottom of the support.
enum class Seen : std::uint8_t { Exact, Left, Right, Interval };
Seen how_seen(const Observation& unit, double lowest);
inline bool is_one_sided(Seen seen) { return seen == Seen::Left || seen == Seen::Right; }

// The times at which units are censored on one side: detection limits and first inspections on the
// left, ends of follow-up on the right.
//
// A unit that was censored there keeps its time. Any other draws one from the Kaplan-Meier estimate
// of those times, given that it lies beyond the unit's own bounds. The left mirrors the right.
class CensoringTimes {
 public:
  CensoringTimes() = default;
  // `side` is Seen::Left or Seen::Right. With `spares_exact`, the units with exact times neither
  // get such a time nor count in the estimate.
  CensoringTimes(const std::vector<Observation>& units, double lowest, Seen side,
                 bool spares_exact = false);

  // Infinite, if the unit is not to be censored on this side.
  double draw(size_t i, Random& random) const;
  // The same for `count` units like it: calls visit(time, units) for each time that occurs.
  void draw_counts(size_t i, double count, Random& random,
                   const std::function<void(double, double)>& visit) const;

  // How many different times the sample shows, and whether they hold for every unit.
  size_t distinct() const { return distinct_; }
  bool is_common() const { return distinct_ == 1 && law_.survival.back() == 0; }
  // Whether they are alike as times since entry, rather than as ages.
  bool counts_from_entry() const { return counts_from_entry_; }

 private:
  struct Unit {
    bool is_censored, is_spared;
    double bound;   // on this side
    double origin;  // of the time that the law describes
  };

  void choose_origins(const std::vector<Observation>& units);
  std::optional<double> known_time(size_t i) const;
  double just_before_bound(size_t i) const;

  double sign_ = 1;
  std::vector<Unit> units_;
  Steps law_;
  size_t distinct_ = 0;
  bool counts_from_entry_ = false;
};

}  // namespace ordlife
