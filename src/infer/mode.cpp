#include "infer/mode.h"

#include "infer/maximum.h"
#include "infer/posterior-checks.h"
#include "math/error.h"
#include "math/linear.h"
#include "model/last-weight.h"

namespace ordlife {

Mode find_mode(ModelObjective& objective, const Vector* hint) {
  const SlopingCliffs sloping(objective);
  const Maximum peak = find_maximum(objective, hint, kQuickPeak);
  check_arithmetic(objective, peak);
  if (!peak.converged && !objective.labels().has_symmetric_prior()) {
    throw Error(
        Cause::Input,
        "The posterior has no mode at which like components are in order: the first must be "
        "the one that fails soonest. Give them their priors in that order, or the same "
        "proper ones.");
  }
  if (!peak.converged) {
    refuse_divergence(objective, peak.wall ? peak.wall->beyond : peak.z,
                      "it does not fall as " + describe_escape(objective, peak));
  }
  return {peak.z, Cholesky(peak.information).inverse()};
}

}  // namespace ordlife
