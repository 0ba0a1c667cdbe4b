// Known values, from which units are drawn with replacement.
//
// A unit has a hidden uniform variate, and its value is the quantile there. So schemes draw
// cumulative hazards as they do from a distribution, and equal values fail in random order.
#pragma once

#include "math/random.h"
#include "math/special.h"

namespace ordlife {

class FinitePopulation {
 public:
  // `ranking` is empty, or has the number by which each unit is ranked in a set.
  FinitePopulation(const Numbers& values, const Numbers& ranking);

  double log_survival(double x) const;
  // Where the cumulative hazard of `tail` reaches `level`.
  double value_at(Tail tail, double level) const;

  bool has_ranking() const { return !ranking_.empty(); }
  // The value of a unit at that level of the ranking, whose ties are broken at random.
  double value_ranked_at(double level, Random& random) const;

  // The first `count` k-records of the values in random order. Any that never come are infinite.
  Numbers records(Tail tail, size_t k, size_t count, Random& random) const;

 private:
  size_t position_at(double level) const;

  Numbers values_;   // rising
  Numbers ranking_;  // rising
  Numbers values_by_ranking_;
};

}  // namespace ordlife
