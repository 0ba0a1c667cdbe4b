#pragma once

#include "infer/maximum.h"
#include "math/failure.h"
#include "math/linear.h"

namespace ordlife {

// The normal approximation to a posterior, in its coordinates. Every method starts from it.
struct Mode {
  Vector z;
  Matrix covariance;
};

[[noreturn]] inline void refuse_improper(const std::string& evidence) {
  throw Failure(Cause::Improper, "The posterior does not integrate: " + evidence +
                                     ". Give proper priors, fix a parameter, or add data.");
}

inline Mode find_mode(Target& target, const Vector* hint) {
  const Peak peak = find_maximum(target, hint, kQuickPeak);
  check_arithmetic(target, peak);
  if (!peak.converged) refuse_improper("it does not fall as " + describe_escape(target, peak));
  return {peak.z, Cholesky(peak.information, target.size()).inverse()};
}

}  // namespace ordlife
