#include "infer/frequentist.h"

#include <algorithm>
#include <cmath>

#include "infer/criterion-fit.h"
#include "math/error.h"

namespace ordlife {

namespace {

// Where the density jumps at an end that sits on the data, the fall of the log-likelihood to the
// truth is standard exponential in large samples. This is the level that gives a profile that fall.
double level_on_data(double level) {
  return 2 * normal_cdf(std::sqrt(-2 * std::log1p(-level))) - 1;
}

}  // namespace

Frequentist::Frequentist(ModelObjective& objective, const Sample& sample, Mle mle,
                         Criterion criterion, const BootstrapPlan& plan)
    : SamplingInference(objective.distribution()),
      objective_(objective),
      sample_(sample),
      mle_(std::move(mle)),
      criterion_(criterion),
      plan_(plan),
      plug_in_(objective.distribution(), mle_.link) {}

double Frequentist::estimate(const Quantity& quantity, Loss loss) {
  const int j = quantity.properties().coefficient;
  return j >= 0 ? mle_.value[j] : plug_in_.estimate(quantity, loss);
}

Refits Frequentist::refit(bool with_roots) {
  constexpr int kLargeModel = 16;
  const Model& model = objective_.model();
  const bool keeps_roots = with_roots || model.size() < kLargeModel;
  const int cells = keeps_roots ? model.size() * model.size() : 0;
  Refits fits{Cloud(model.size()), Cloud(model.size()), Cloud(cells)};
  const std::array<Cloud*, 3> clouds = {&fits.points, &fits.values, &fits.roots};
  for (Cloud* cloud : clouds) {
    for (Numbers& column : cloud->link) column.resize(plan_.reps);
  }
  std::vector<char> found(plan_.reps);
  bootstrap(model, sample_, mle_.link, refitting(criterion_, model, mle_.link), plan_,
            [&](const Redraw& redraw) {
              if (redraw.estimate == nullptr) return;
              found[redraw.index] = 1;
              for (int j = 0; j < model.size(); ++j) {
                fits.points.link[j][redraw.index] = redraw.estimate->link[j];
                fits.values.link[j][redraw.index] = redraw.estimate->value[j];
              }
              for (int k = 0; k < cells; ++k)
                fits.roots.link[k][redraw.index] = redraw.estimate->root[0][k];
            });

  const auto drop_failures = [&](Numbers& column) {
    size_t kept = 0;
    for (size_t i = 0; i < column.size(); ++i) {
      if (found[i] != 0) column[kept++] = column[i];
    }
    column.resize(kept);
  };
  for (Cloud* cloud : clouds) {
    std::for_each(cloud->link.begin(), cloud->link.end(), drop_failures);
    cloud->size = fits.points.link[0].size();
  }
  if (fits.points.size == 0)
    throw Error(Cause::NoMle, "No bootstrap sample had a maximum. Use a profile interval.");
  fits.failed = plan_.reps - fits.points.size;
  return fits;
}

// A coefficient is, but not in a regression: there a parameter is an extrapolation to covariates of
// zero, and is far from normal.
bool Frequentist::is_symmetric_in_value(const Quantity& quantity) const {
  return quantity.properties().coefficient >= 0 && !objective_.model().is_regression();
}

// In logs the top of the support is a location and 1 / rate a scale, so the error of the top times
// the estimated rate has a law that is free of both. For the likelihood of a complete sample that
// law is known. With covariates the rate is a typical one, and the law depends a little on their
// effects.
Interval Frequentist::pivotal(double level) {
  const Model& model = objective_.model();
  const int top = model.family().support_parameter;
  const Parameters estimate = model.shared_parameters(mle_.link);
  Interval pivot;
  if (criterion_ == Criterion::Likelihood && !model.is_regression() && sample_.size() == 1 &&
      sample_[0].scheme->is_simple()) {
    const double n = sample_[0].units.total();
    const auto exceeded_with = [&](double p) {
      return model.rate_coordinate() < 0 ? -std::log(p) / n : std::expm1(-std::log(p) / (n - 1));
    };
    pivot = {exceeded_with((1 + level) / 2), exceeded_with((1 - level) / 2)};
  } else {
    const Cloud& points = refits(false).points;
    const ParameterColumns link = model.shared_parameters(points.columns());
    Numbers values(points.size);
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = (estimate[top] - link[top][i]) * std::exp(link[model.rate()][i]);
    pivot = percentiles(std::move(values), level);
  }
  const auto end = [&](double t) {
    return std::max(std::exp(estimate[top] + t * std::exp(-estimate[model.rate()])),
                    objective_.rows().reached());
  };
  return {end(pivot.lower), end(pivot.upper)};
}

// The truth cannot lie beyond an end that sits on the data.
bool Frequentist::misses_on_one_side(const Quantity& quantity, IntervalMethod method) const {
  const int j = quantity.properties().coefficient;
  return method == IntervalMethod::Pivot && j >= 0 &&
         j != objective_.model().support_coordinate() && objective_.axis(j).meets_data() &&
         std::isinf(mle_.peak.z[j]);
}

Interval Frequentist::interval(const Quantity& quantity, IntervalMethod method, double level) {
  if (quantity.as_future() != nullptr) return plug_in_.interval(quantity, method, level);
  if (method == IntervalMethod::Profile) {
    if (!profiler_) profiler_.emplace(objective_, mle_.peak);
    return profiler_->interval(quantity, level);
  }
  const int j = quantity.properties().coefficient;
  const bool is_top = j >= 0 && j == objective_.model().support_coordinate();
  if (is_top && (method == IntervalMethod::Pivot || method == IntervalMethod::BootT))
    return pivotal(level);
  if (method == IntervalMethod::Pivot) {
    const bool is_on_data = misses_on_one_side(quantity, method);
    return interval(quantity, IntervalMethod::Profile, is_on_data ? level_on_data(level) : level);
  }
  if (method != IntervalMethod::BootP && j >= 0 && mle_.peak.holds(j))
    throw Error(Cause::Nonregular, "An estimate on a bound has no standard error.");
  return SamplingInference::interval(quantity, method, level);
}

}  // namespace ordlife
