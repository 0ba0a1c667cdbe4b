#include "infer/criterion-fit.h"

#include "design/modes.h"
#include "design/spacings.h"
#include "math/error.h"
#include "math/linear.h"

namespace ordlife {
namespace {

// A distance can have a second minimum, where the model follows one cluster of the data and gives
// up on another. Then it fits badly at both, and leaves more than this share unexplained.
constexpr double kPoorFit = 0.04;

// Where the model puts some failures far out in a tail, too few may be left to hold the
// coefficients. A climb can take the rounding error along that level ridge for a peak.
Maximum unless_level(Maximum top) {
  constexpr double kRounding = 1e-12;
  if (!top.converged) return top;
  const Cholesky factor(top.information);
  top.converged = factor.positive_definite();
  for (int j = 0; j < top.z.size() && top.converged; ++j)
    top.converged = square(factor.lower()[j][j]) > kRounding * top.information[j][j];
  return top;
}

std::string explain_no_optimum(const ModelObjective& objective, Criterion criterion,
                               const Maximum& top) {
  const std::string problem = criterion == Criterion::Spacings
                                  ? "The product of spacings has no maximum: it does not fall as "
                                  : "The distance has no minimum: it does not rise as ";
  const std::string reason =
      top.wall           ? "The formula is no distribution beyond that"
      : top.is_unbounded ? "Tied values take the density, which grows without bound there"
                         : "The data have too few distinct failures for this family, or one of its "
                           "limits fits them better";
  return problem + describe_escape(objective, top) + ". " + reason +
         ". Fix a parameter, or choose a simpler family.";
}

void refuse_modes(const Sample& sample) {
  for (const Part& part : sample) {
    if (part.units.mode.empty()) continue;
    throw Error(Cause::Input,
                "A distance has no use for the modes of failure that the data give. Use "
                "`fit_mps()` or `fit_mle()`, or leave the modes out.");
  }
}

class CriterionRefitter : public PointEstimator {
 public:
  CriterionRefitter(Criterion criterion, const Model& model, Vector link)
      : objective_(model, Goal::Likelihood),
        fitter_(objective_, criterion),
        link_(std::move(link)) {}

  Estimate estimate(const Sample& sample) override {
    fitter_.observe(sample);
    Mle found = fitter_.fit(&link_, kQuickPeak);
    return {std::move(found.link), std::move(found.value), std::move(found.root)};
  }

 private:
  ModelObjective objective_;
  CriterionFitter fitter_;
  Vector link_;
};

}  // namespace

// A percentile is a quantile of the parent, at a level that allows for the mixture.
void CriterionFitter::follow_strata() {
  if (pooled_.strata.counts() == strata_) return;
  strata_ = pooled_.strata.counts();
  stratified_errors_.reset();
  pooled_law_.reset();
  if (!pooled_.strata.is_balanced() && criterion_ != Criterion::Percentile)
    pooled_law_ = std::make_shared<RankMixture>(pooled_.strata);
}

void CriterionFitter::observe(const Sample& sample) {
  const Family& family = objective_.model().row_family();
  sample_ = &sample;
  rows_.start(sample, family);
  pooled_.pool(sample);
  follow_strata();
  if (criterion_ == Criterion::Spacings) {
    for (const Part& part : sample) add_mode_rows(part.units, family, rows_);
    add_spacings(pooled_, rows_);
  } else {
    if (!family.modes.empty()) refuse_modes(sample);
    distance_.add(pooled_, rows_);
  }
  rows_.finish(pooled_law_);
  objective_.observe(rows_);
}

std::optional<Vector> CriterionFitter::anderson_darling_link() {
  std::optional<Vector> link;
  Rows rows;
  try {
    rows.start(*sample_, objective_.model().row_family());
    DistanceRows(Criterion::AndersonDarling).add(pooled_, rows);
    rows.finish(pooled_law_);
    objective_.observe(rows);
    const Maximum top = find_highest(objective_, nullptr, kQuickPeak);
    if (top.converged) link = objective_.to_link(top.z);
  } catch (const Error&) {
    link.reset();  // A failure on the lowest point makes that distance infinite.
  }
  objective_.observe(rows_);
  return link;
}

// Far from the data most distances are level, and under heavy censoring every guess may be that
// far. Anderson and Darling's is never level there, so its minimum is one more start.
Maximum CriterionFitter::look_further(Maximum top, Effort effort) {
  constexpr double kSameHeight = 1e-6;
  if (top.converged && distance_.unexplained_share(top.value) <= kPoorFit) return top;
  if (top.converged && has_one_peak(objective_.model())) {
    const Vector link = objective_.to_link(top.z);
    top = unless_level(search_from_many_starts(objective_, &link));
  }
  if (top.converged && pooled_.first_censoring_time() == kInf) return top;
  const std::optional<Vector> start = anderson_darling_link();
  if (!start) return top;
  const Maximum other = unless_level(find_maximum(objective_, &*start, effort));
  const double least_gain = other.converged && !top.converged ? -kSameHeight : kSameHeight;
  return other.value > top.value + least_gain ? other : top;
}

Mle CriterionFitter::fit(const Vector* extra_start, Effort effort) {
  const Maximum top = find_highest(objective_, extra_start, effort);
  return accept(criterion_ == Criterion::Spacings ? top : look_further(unless_level(top), effort));
}

Mle CriterionFitter::fit_known(const Vector* known, Effort effort) {
  return known == nullptr ? fit(nullptr, effort) : accept(find_maximum(objective_, known, effort));
}

Mle CriterionFitter::accept(const Maximum& top) {
  if (!top.converged) {
    check_arithmetic(objective_, top);
    throw Error(Cause::NoMle, explain_no_optimum(objective_, criterion_, top));
  }
  Mle found(objective_, top);
  if (criterion_ == Criterion::Spacings && pooled_.is_stratified()) {
    if (!stratified_errors_) stratified_errors_.emplace(pooled_.strata);
    stratified_errors_->correct(objective_.model(), objective_.distribution(),
                                pooled_.first_censoring_time(), found);
  }
  return found;
}

double CriterionFitter::value(const Mle& fit) const {
  return criterion_ == Criterion::Spacings ? fit.peak.value : distance_.distance(fit.peak.value);
}

MakeEstimator refitting(Criterion criterion, const Model& model, const Vector& link) {
  if (criterion == Criterion::Likelihood) return refitting_mle(model, link);
  return [criterion, &model, link] {
    return std::make_unique<CriterionRefitter>(criterion, model, link);
  };
}

}  // namespace ordlife
