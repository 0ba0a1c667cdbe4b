// A distance between a model and the positions of a sample's failures, as rows.
//
// Each of the classical statistics is, up to a constant, a sum over the failures of a divergence
// between the law G(x_i) and a position p_i. Each divergence is zero where the two agree, so the
// minimum is consistent wherever the positions are. row-terms.cpp has the formulas.
#pragma once

#include "design/criterion.h"
#include "design/failure-positions.h"
#include "design/pooled-sample.h"
#include "design/rows.h"

namespace ordlife {

class DistanceRows {
 public:
  explicit DistanceRows(Criterion criterion) : criterion_(criterion) {}

  // Fails if the distance has no consistent form for that sample.
  void add(const PooledSample& pooled, Rows& rows);

  // The rows sum to minus a multiple of the distance. It makes them about as sharp as a
  // log-likelihood, for which the tolerances of a climb are set.
  double distance(double sum_of_rows) const { return -sum_of_rows / multiple_; }
  // 1 - R^2 of the probability plot, in the metric of the distance.
  double unexplained_share(double sum_of_rows) const { return -sum_of_rows / total_variation_; }

 private:
  void add_probabilities(Rows& rows);
  void add_percentiles(const RankMixture& strata, Rows& rows);
  void find_levels(const RankMixture& strata);

  Criterion criterion_;
  std::vector<FailurePosition> positions_;
  double multiple_ = 1;
  double total_variation_ = 1;

  // The parent's log cumulative hazard at each position. The samples of a study mostly share them.
  Numbers levels_;
  Numbers means_of_levels_;
  std::map<Stratum, double> strata_of_levels_;
  RankLaw law_;
};

}  // namespace ordlife
