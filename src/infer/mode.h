#pragma once

#include "infer/maximum.h"
#include "infer/posterior-checks.h"
#include "math/failure.h"
#include "math/linear.h"

namespace ordlife {

// The normal approximation to a posterior, in its coordinates. Every method starts from it.
struct Mode {
  Vector z;
  Matrix covariance;
};

inline Mode find_mode(Target& target, const Vector* hint) {
  const Maximum peak = find_maximum(target, hint, kQuickPeak);
  check_arithmetic(target, peak);
  if (!peak.converged) {
    refuse_divergence(target, peak.wall ? peak.wall->beyond : peak.z,
                      "it does not fall as " + describe_escape(target, peak));
  }
  return {peak.z, Cholesky(peak.information, target.size()).inverse()};
}

}  // namespace ordlife
