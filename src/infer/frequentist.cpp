#include "infer/frequentist.h"

#include <algorithm>
#include <cmath>

#include "math/error.h"
#include "math/threads.h"

namespace ordlife {

namespace {

Interval percentiles(Numbers values, double level) {
  values.erase(std::remove_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }),
               values.end());
  return values.empty() ? Interval{} : EmpiricalLaw(std::move(values), {}).equal_tails(level);
}

// The delta method differences along each column of the covariance's root, which comes by rows.
void add_directions(Stencil& stencil, const Vector& link, const double* root) {
  constexpr double kStep = 1e-4;
  for (int k = 0; k < link.size(); ++k) {
    const auto link_at = [&](double distance) {
      Vector moved = link;
      for (int j = k; j < link.size(); ++j) moved[j] += distance * root[j * link.size() + k];
      return moved;
    };
    stencil.add(link_at, kStep);
  }
}

// Where the density jumps at an end that sits on the data, the fall of the log-likelihood to the
// truth is standard exponential in large samples. This is the level that gives a profile that fall.
double level_on_data(double level) {
  return 2 * normal_cdf(std::sqrt(-2 * std::log1p(-level))) - 1;
}

}  // namespace

Frequentist::Frequentist(ModelObjective& objective, const Sample& sample, Mle mle,
                         const BootstrapPlan& plan)
    : objective_(objective),
      sample_(sample),
      mle_(std::move(mle)),
      plan_(plan),
      plug_in_(objective.distribution(), mle_.link) {}

double Frequentist::estimate(const Quantity& quantity, Loss loss) {
  const int j = quantity.properties().coefficient;
  return j >= 0 ? mle_.value[j] : plug_in_.estimate(quantity, loss);
}

const Frequentist::Refits& Frequentist::refits(bool with_roots) {
  constexpr int kLargeModel = 16;
  if (refits_ && (!with_roots || !refits_->roots.link.empty())) return *refits_;
  const Model& model = objective_.model();
  const bool keeps_roots = with_roots || model.size() < kLargeModel;
  const int cells = keeps_roots ? model.size() * model.size() : 0;
  Refits fits{Cloud(model.size()), Cloud(model.size()), Cloud(cells)};
  const std::array<Cloud*, 3> clouds = {&fits.points, &fits.values, &fits.roots};
  for (Cloud* cloud : clouds) {
    for (Numbers& column : cloud->link) column.resize(plan_.reps);
  }
  std::vector<char> found(plan_.reps);
  bootstrap(model, sample_, mle_.link, refitting_mle(model, mle_.link), plan_,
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
  return refits_.emplace(std::move(fits));
}

// In a regression a parameter is an extrapolation to covariates of zero, and is far from normal.
bool Frequentist::is_symmetric_in_value(const Quantity& quantity) const {
  return quantity.properties().coefficient >= 0 && !objective_.model().is_regression();
}

double Frequentist::to_value(const Quantity& quantity, double scaled) const {
  return is_symmetric_in_value(quantity) ? scaled : quantity.transform().value_at_link(scaled);
}

double Frequentist::at_estimate(const Quantity& quantity) {
  if (is_symmetric_in_value(quantity)) return mle_.value[quantity.properties().coefficient];
  return quantity.evaluate_at(objective_.distribution(), mle_.link);
}

Numbers Frequentist::at_refits(const Quantity& quantity, bool with_roots) {
  const Refits& fits = refits(with_roots);
  if (is_symmetric_in_value(quantity)) return fits.values.link[quantity.properties().coefficient];
  Numbers links(fits.points.size);
  quantity.evaluate(objective_.distribution(), fits.points.columns(), links.size(), links.data());
  return links;
}

// One for each estimate whose directions the stencil has.
Numbers Frequentist::standard_errors(const Stencil& stencil, const Quantity& quantity) {
  const int size = objective_.size();
  const Vector slopes =
      stencil.slopes(objective_.distribution(), quantity,
                     is_symmetric_in_value(quantity) ? quantity.transform() : Transform{});
  Numbers errors;
  for (int first = 0; first < slopes.size(); first += size) {
    double length = std::abs(slopes[first]);
    for (int k = 1; k < size; ++k) length = std::hypot(length, slopes[first + k]);
    errors.push_back(length);
  }
  return errors;
}

double Frequentist::standard_error(const Quantity& quantity) {
  if (!stencil_) add_directions(stencil_.emplace(), mle_.link, mle_.root[0]);
  return standard_errors(*stencil_, quantity)[0];
}

Interval Frequentist::studentised(const Quantity& quantity, double level) {
  constexpr size_t kDirectionsAtOnce = 2048;
  const double centre = at_estimate(quantity), se = standard_error(quantity);
  Numbers t = at_refits(quantity, true);
  const Refits& fits = refits(true);
  const size_t at_once = kDirectionsAtOnce / objective_.size();
  for (size_t first = 0; first < t.size(); first += at_once) {
    check_interrupt();
    Stencil stencil;
    for (size_t i = first; i < std::min(t.size(), first + at_once); ++i)
      add_directions(stencil, fits.points.point(i), fits.roots.point(i).begin());
    const Numbers errors = standard_errors(stencil, quantity);
    for (size_t i = 0; i < errors.size(); ++i) t[first + i] = (t[first + i] - centre) / errors[i];
  }
  const Interval ends = se == 0 ? Interval{0, 0} : percentiles(std::move(t), level);
  return {to_value(quantity, centre - se * ends.upper),
          to_value(quantity, centre - se * ends.lower)};
}

// In logs the top of the support is a location and 1 / rate a scale, so the error of the top times
// the estimated rate has a law that is free of both. For a complete sample that law is known.
// With covariates the rate is a typical one, and the law depends a little on their effects.
Interval Frequentist::pivotal(double level) {
  const Model& model = objective_.model();
  const int top = model.family().support_parameter;
  const Parameters estimate = model.shared_parameters(mle_.link);
  Interval pivot;
  if (!model.is_regression() && sample_.size() == 1 && sample_[0].scheme->is_simple()) {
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
    const bool is_on_data = j >= 0 && objective_.axis(j).meets_data() && std::isinf(mle_.peak.z[j]);
    return interval(quantity, IntervalMethod::Profile, is_on_data ? level_on_data(level) : level);
  }
  if (method == IntervalMethod::BootP) {
    const Interval ends = percentiles(at_refits(quantity, false), level);
    return {to_value(quantity, ends.lower), to_value(quantity, ends.upper)};
  }
  if (j >= 0 && mle_.peak.holds(j))
    throw Error(Cause::Nonregular, "An estimate on a bound has no standard error.");
  if (method == IntervalMethod::BootT) return studentised(quantity, level);
  const double centre = at_estimate(quantity);
  const double margin = normal_quantile((1 + level) / 2) * standard_error(quantity);
  return {to_value(quantity, centre - margin), to_value(quantity, centre + margin)};
}

}  // namespace ordlife
