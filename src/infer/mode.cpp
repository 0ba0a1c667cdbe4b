#include "infer/mode.h"

#include "infer/maximum.h"
#include "infer/posterior-checks.h"
#include "math/linear.h"

namespace ordlife {

Mode find_mode(ModelObjective& objective, const Vector* hint) {
  const Maximum peak = find_maximum(objective, hint, kQuickPeak);
  check_arithmetic(objective, peak);
  if (!peak.converged) {
    refuse_divergence(objective, peak.wall ? peak.wall->beyond : peak.z,
                      "it does not fall as " + describe_escape(objective, peak));
  }
  return {peak.z, Cholesky(peak.information).inverse()};
}

}  // namespace ordlife
