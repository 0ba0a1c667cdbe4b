// Starting values for a search. They come from a fixed random stream, so they depend on the sample
// alone.
#pragma once

#include <map>

#include "family/scaling.h"
#include "math/random.h"

namespace ordlife {

// Random links that know where some times lie and how they spread, but no family. Each link is
// drawn as if it were a shape, a scale or a rate, since any of them may be.
class BlindGuess {
 public:
  // `times` rise. `spread` is of their logs if the support is positive. The links are for times in
  // the unit exp(log_unit).
  BlindGuess(const Family& family, const Numbers& times, double spread, double log_unit);

  double link(Domain domain, Random& random) const;

 private:
  double beyond_times(Domain domain, Random& random) const;

  bool is_logged_;
  bool has_moving_end_;
  Numbers places_;
  double log_spread_;
};

// Some of a sample's times, and the share of its units that they stand for.
struct TimeSlice {
  Numbers times;
  double share;
};

// Random links for any family. A composed one makes its own from its components'.
class Guesser {
 public:
  // `times` rise, and there is at least one.
  Parameters guess(const Family& family, const Numbers& times);
  // The same, but without a vast cumulative hazard at the last of `all`.
  Parameters guess_outliving(const Family& family, const Numbers& times, const Numbers& all);

  // Cuts the times at random into `count` stretches, in random order. One of them may be the whole.
  std::vector<TimeSlice> share_out(const Numbers& times, int count);

  Random& random() { return random_; }

 private:
  struct Known {
    explicit Known(const Family& family) : distribution(family, Scale::Link) {}

    Distribution distribution;
    std::optional<std::optional<Scaling>> scaling;  // found when it is first needed
  };

  Known& known(const Family& family) { return known_.try_emplace(&family, family).first->second; }
  Parameters best_blind_guess(const Family& family, const Numbers& times);

  Random random_{Seed(0)};
  std::map<const Family*, Known> known_;
};

// The distance from the first of some rising times to the last, or failing that their size.
double spread_of(const Numbers& times);

}  // namespace ordlife
