#pragma once

#include "infer/inference.h"
#include "infer/maximum.h"

namespace ordlife {

struct Mle {
  Mle(const Target& target, const Peak& peak);

  Peak peak;
  Vector link;
  // root root' is the covariance of the free links. A parameter on a bound has a row of zeros.
  Matrix root;
};

// Fails, with the reason, where the likelihood has no maximum.
Mle fit_mle(Target& target, const Vector* hint, double tolerance);

// The values of coordinate j that a likelihood-ratio test does not reject.
Interval profile_interval(Target& target, const Mle& mle, int j, double level);

}  // namespace ordlife
