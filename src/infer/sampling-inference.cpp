#include "infer/sampling-inference.h"

#include <algorithm>
#include <cmath>

#include "integrate/law.h"
#include "math/error.h"
#include "math/threads.h"

namespace ordlife {

namespace {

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

}  // namespace

Interval percentiles(Numbers values, double level) {
  values.erase(std::remove_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }),
               values.end());
  return values.empty() ? Interval{} : EmpiricalLaw(std::move(values), {}).equal_tails(level);
}

const Refits& SamplingInference::refits(bool with_roots) {
  if (!refits_ || (with_roots && refits_->roots.link.empty())) refits_ = refit(with_roots);
  return *refits_;
}

double SamplingInference::to_value(const Quantity& quantity, double scaled) const {
  return is_symmetric_in_value(quantity) ? scaled : quantity.transform().value_at_link(scaled);
}

double SamplingInference::at_estimate(const Quantity& quantity) {
  if (is_symmetric_in_value(quantity)) return point().value[quantity.properties().coefficient];
  return quantity.evaluate_at(distribution_, point().link);
}

Numbers SamplingInference::at_refits(const Quantity& quantity, bool with_roots) {
  const Refits& fits = refits(with_roots);
  if (is_symmetric_in_value(quantity)) return fits.values.link[quantity.properties().coefficient];
  Numbers links(fits.points.size);
  quantity.evaluate(distribution_, fits.points.columns(), links.size(), links.data());
  check_defined(quantity, links, {});
  return links;
}

// One for each estimate whose directions the stencil has.
Numbers SamplingInference::standard_errors(const Stencil& stencil, const Quantity& quantity) {
  const int size = point().link.size();
  const Vector slopes =
      stencil.slopes(distribution_, quantity,
                     is_symmetric_in_value(quantity) ? quantity.transform() : Transform{});
  Numbers errors;
  for (int first = 0; first < slopes.size(); first += size) {
    double length = std::abs(slopes[first]);
    for (int k = 1; k < size; ++k) length = std::hypot(length, slopes[first + k]);
    errors.push_back(length);
  }
  return errors;
}

double SamplingInference::standard_error(const Quantity& quantity) {
  if (!stencil_) add_directions(stencil_.emplace(), point().link, point().root[0]);
  return standard_errors(*stencil_, quantity)[0];
}

Interval SamplingInference::studentised(const Quantity& quantity, double level) {
  constexpr size_t kDirectionsAtOnce = 2048;
  const double centre = at_estimate(quantity), se = standard_error(quantity);
  Numbers t = at_refits(quantity, true);
  const Refits& fits = refits(true);
  const size_t at_once = kDirectionsAtOnce / point().link.size();
  for (size_t first = 0; first < t.size(); first += at_once) {
    check_interrupt();
    Stencil stencil;
    for (size_t i = first; i < std::min(t.size(), first + at_once); ++i)
      add_directions(stencil, fits.points.point(i), fits.roots.point(i).begin());
    const Numbers errors = standard_errors(stencil, quantity);
    for (size_t i = 0; i < errors.size(); ++i) t[first + i] = (t[first + i] - centre) / errors[i];
  }
  const bool is_constant = se == 0 || is_rounding(quantity, centre, se);
  const Interval ends = is_constant ? Interval{0, 0} : percentiles(std::move(t), level);
  return {to_value(quantity, centre - se * ends.upper),
          to_value(quantity, centre - se * ends.lower)};
}

Interval SamplingInference::interval(const Quantity& quantity, IntervalMethod method,
                                     double level) {
  if (method == IntervalMethod::BootP) {
    const Interval ends = percentiles(at_refits(quantity, false), level);
    return {to_value(quantity, ends.lower), to_value(quantity, ends.upper)};
  }
  const double centre = at_estimate(quantity);
  const Quantity::Properties& properties = quantity.properties();
  // A curve outside the support is a constant, and an infinite mean is reported as the estimate's.
  if (std::isinf(centre) && !properties.time && !properties.is_integral)
    throw Error(Cause::Nonregular, "An estimate at the end of its range has no standard error.");
  if (method == IntervalMethod::BootT) return studentised(quantity, level);
  const double margin = normal_quantile((1 + level) / 2) * standard_error(quantity);
  return {to_value(quantity, centre - margin), to_value(quantity, centre + margin)};
}

}  // namespace ordlife
