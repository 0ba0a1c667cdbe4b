// The large-sample covariance of a spacings estimate from ranked units, by Huber's sandwich.
//
// The product of spacings treats the pooled units as independent draws from their mixture, whose
// information is A. But a unit's score varies only within its stratum, with the covariance B in
// all. So the estimate has the covariance A^-1 B A^-1, which is less than A^-1. Both are summed
// over narrow bins of the fitted law.
#pragma once

#include "design/rank-mixture.h"
#include "family/distribution.h"
#include "infer/estimate.h"

namespace ordlife {

class StratifiedErrors {
 public:
  explicit StratifiedErrors(RankMixture strata);

  // Replaces the root of `estimate`, which is from the curvature of the spacings. The units were
  // watched until the time `end`.
  void correct(const Model& model, Distribution& distribution, double end, Estimate& estimate);

 private:
  // The boundary between two bins.
  struct Edge {
    double log_cumhaz;  // of the parent
    double survival;    // of the mixture
    double slope;       // of that, in the log cumulative hazard
    Numbers survival_by_stratum;
  };

  Edge edge_at(double log_cumhaz);
  // A and B, in the coordinates along which `changes` give each edge's log cumulative hazard.
  std::pair<Matrix, Matrix> information_and_spread(const std::vector<const Edge*>& edges,
                                                   const std::vector<Numbers>& changes) const;

  RankMixture strata_;
  RankLaw law_;
  std::vector<Edge> grid_;
};

}  // namespace ordlife
