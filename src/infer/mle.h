#pragma once

#include "infer/estimate.h"
#include "infer/maximum.h"

namespace ordlife {

struct Mle : Estimate {
  // Fails, with the reason, unless `top` is a maximum.
  Mle(const ModelObjective& objective, const Maximum& top);

  // On an edge, or beside a spike.
  bool is_nonregular() const { return peak.is_unbounded || peak.has_edge(); }

  Maximum peak;
};

inline bool has_only_survivors(const Rows& rows) {
  for (Form form : {kInterval, kRecordLevel, kPosition, kQuantile}) {
    if (rows.block(form).size > 0) return false;
  }
  return rows.failures() == 0 && !rows.block(kPoint).uses(kCdf);
}

// `known` is as for find_maximum().
inline Mle fit_mle(ModelObjective& objective, const Vector* known, Effort effort) {
  return {objective, find_maximum(objective, known, effort)};
}

// Maximum likelihood for samples redrawn from the fit at `link`, which is one more start for each.
MakeEstimator refitting_mle(const Model& model, const Vector& link);

// The large-sample errors of the user's coefficients; NaN for one on a bound.
struct MleErrors {
  MleErrors(const Model& model, const Mle& mle);

  Vector se;
  Vector link_se;
  Matrix covariance;
};

}  // namespace ordlife
