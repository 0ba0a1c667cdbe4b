// The chance that at least s of k independent strengths exceed one stress. The (k - s + 1)-th
// smallest strength decides it, so with G that one's survival function and F the stress's
// distribution function,
//
//   R = E G(stress) = E F(the deciding strength).
//
// Its link is its log odds. R and 1 - R are integrated apart, so that either may be tiny.
#pragma once

#include <memory>

#include "model/quantity.h"

namespace ordlife {

// The strengths or the stress.
struct Contender {
  Place place;
  // Where its model's links begin among the quantity's, which may be two models' in turn.
  int first_link = 0;
  std::shared_ptr<const Model> model = nullptr;  // the place's, if nothing else keeps it alive
};

// It evaluates distributions of its own, and ignores the one that it is handed.
QuantityPtr stress_strength_quantity(Contender strength, Contender stress, int s, int k);

}  // namespace ordlife
