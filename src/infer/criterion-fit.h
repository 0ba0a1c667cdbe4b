// Estimates by the product of spacings, or by a distance. Either is written as rows, as a
// likelihood is, so the same search finds its optimum and judges edges and ridges.
#pragma once

#include <memory>
#include <optional>

#include "design/distance-rows.h"
#include "infer/mle.h"
#include "infer/stratified-errors.h"

namespace ordlife {

// It belongs to one thread.
class CriterionFitter {
 public:
  // `objective` has the likelihood as its goal.
  CriterionFitter(ModelObjective& objective, Criterion criterion)
      : objective_(objective), criterion_(criterion), distance_(criterion) {}

  // Shows the objective the criterion of `sample`, which must outlive the fits. Fails if that has
  // no consistent form.
  void observe(const Sample& sample);

  // These are as find_highest() and find_maximum(), but fail where there is no optimum. The root
  // of a distance's estimate is from its curvature, and serves only to studentise a bootstrap.
  Mle fit(const Vector* extra_start, Effort effort);
  Mle fit_known(const Vector* known, Effort effort);

  // The log of the product of spacings, or the distance.
  double value(const Mle& fit) const;

 private:
  void follow_strata();
  std::optional<Vector> anderson_darling_link();
  Maximum look_further(Maximum top, Effort effort);
  Mle accept(const Maximum& top);

  ModelObjective& objective_;
  Criterion criterion_;
  const Sample* sample_ = nullptr;
  PooledSample pooled_;
  DistanceRows distance_;
  Rows rows_;

  // These change only with the strata, which the samples of a study share.
  std::map<Stratum, double> strata_;
  std::shared_ptr<const RankMixture> pooled_law_;  // null if it is the parent's
  std::optional<StratifiedErrors> stratified_errors_;
};

// The estimator of `criterion` for samples redrawn from the fit at `link`.
MakeEstimator refitting(Criterion criterion, const Model& model, const Vector& link);

}  // namespace ordlife
