#include "infer/profile.h"

#include <algorithm>
#include <cmath>

#include "math/error.h"
#include "math/linear.h"
#include "math/roots.h"
#include "model/model-landscape.h"
#include "model/stencil.h"
#include "model/tethered-objective.h"
#include "optimize/contour.h"
#include "optimize/profile-walk.h"

namespace ordlife {

QuantityProfiler::QuantityProfiler(Objective& objective, Distribution& distribution,
                                   const Maximum& top, Irregularities irregularities)
    : top_(top),
      irregularities_(irregularities),
      covariance_(Cholesky(top.information).inverse()),
      objective_(objective),
      distribution_(distribution),
      widths_(objective.size()) {
  for (int j = 0; j < objective.size(); ++j) {
    const double width = 1 / std::sqrt(top.information[j][j]);
    widths_[j] = objective.has_units(j) ? width : std::min(width, 1.0);
  }
}

double QuantityProfiler::link_at(const Quantity& quantity, const Vector& z) {
  return quantity.evaluate_at(distribution_, objective_.to_link(z));
}

Vector QuantityProfiler::gradient(const Quantity& quantity, const Vector& z) {
  constexpr double kStep = 1e-3;  // in widths
  Vector steps = widths_;
  for (double& step : steps) step *= kStep;
  return Stencil::along_axes(objective_, z, steps).slopes(distribution_, quantity);
}

// The quick way, from a smooth peak. The end is the quantity's link.
std::optional<double> QuantityProfiler::end_on_contour(const Quantity& quantity, double cutoff,
                                                       double side) {
  // A spike elsewhere calls for the tether's short steps, but an integral cannot afford them.
  const bool minds_spike = top_.is_unbounded && !quantity.properties().is_integral;
  if (top_.held.any() || irregularities_.has_moving_end || minds_spike) return std::nullopt;
  const auto outwards = [&](const Vector& z) {
    Vector slopes = gradient(quantity, z);
    for (double& slope : slopes) slope *= side;
    return slopes;
  };
  const std::optional<Vector> z =
      extreme_on_contour(objective_, top_, covariance_, square(cutoff) / 2, outwards);
  if (!z || !objective_.is_valid(*z)) return std::nullopt;
  const double end = link_at(quantity, *z);
  const double estimate = link_at(quantity, top_.z);
  return (end - estimate) * side > 0 && std::isfinite(end) ? std::optional(end) : std::nullopt;
}

double QuantityProfiler::end_by_tether(const Quantity& quantity, double cutoff, double side) {
  // At this stretch the tether pulls so hard that the quantity has reached its limit.
  constexpr double kLongestStretch = 100;
  constexpr double kOnCutoff = 1e-2;
  const int size = objective_.size();
  const double estimate = link_at(quantity, top_.z);
  if (!std::isfinite(estimate)) {
    const bool is_constant = quantity.properties().time && !quantity.properties().is_integral &&
                             top_.held.none() && !irregularities_.has_moving_end;
    if (is_constant) return estimate;  // The time lies outside the support.
    throw Error(Cause::Nonregular, "An estimate at the end of its range has no profile.");
  }

  Vector slopes = gradient(quantity, top_.z), with_estimate(size);
  for (int j = 0; j < size; ++j) slopes[j] = top_.holds(j) ? 0 : slopes[j];
  for (int j = 0; j < size; ++j) with_estimate[j] = dot(covariance_[j], slopes, size);
  const double se = std::sqrt(dot(slopes, with_estimate, size));
  const bool is_log = quantity.transform().link != Transform::Identity;
  if (top_.held.none() && is_rounding(quantity, estimate, se)) return estimate;
  // Only held coordinates may move it.
  const double unit = se > 0 && se < kInf ? se : is_log ? 1 : objective_.spread();

  TetheredObjective tethered(objective_, distribution_, quantity, estimate, unit, widths_);
  Vector start(size + 1);
  std::copy_n(top_.z.begin(), size, start.begin());
  Maximum top = top_;
  top.move_to(climb(tethered, start, top_.held, kNoStep));
  top.converged = Cholesky(top.information).positive_definite();
  top.origin = start;
  top.value = top_.value;

  const auto height = [&](const Peak& crest) {
    if (crest.value == -kInf) return -kInf;
    return objective_.value(tethered.untethered(crest.z)) -
           std::max(std::abs(tethered.stretch(crest.z)) - kLongestStretch, 0.0);
  };
  const ProfileWalk walk{tethered, top, size, 1, nullptr, irregularities_.may_have_walls, height};
  const std::optional<ProfileEnd> end = walk_profile(walk, cutoff, side);
  if (!end || tethered.is_spent()) return side * kInf;
  // A climb that fell behind the tether, or off the ridge, met a pole or an overflow, and no end.
  const bool fell_behind =
      !end->crest.converged && std::abs(tethered.stretch(end->crest.z)) > kLongestStretch;
  const bool is_on_cutoff =
      std::abs(top.value - height(end->crest) - square(cutoff) / 2) < kOnCutoff;
  if (fell_behind || !(is_on_cutoff || end->is_at_wall)) return side * kInf;
  return tethered.quantity_link(end->crest.z);
}

// A moment is infinite beyond some shape, and a quantile beyond some cured share. A tether would
// creep towards that for long, and the ends of the coordinates' own intervals show it at once.
bool QuantityProfiler::diverges_within(const Quantity& quantity, double cutoff, double side) {
  if (top_.held.any() || top_.is_unbounded || irregularities_.has_moving_end) return false;
  for (int j = 0; j < objective_.size(); ++j) {
    for (double direction : {-1.0, 1.0}) {
      Vector axis(objective_.size());
      axis[j] = direction;
      const std::optional<Vector> z = extreme_on_contour(
          objective_, top_, covariance_, square(cutoff) / 2, [&](const Vector&) { return axis; });
      if (z && link_at(quantity, *z) == side * kInf && objective_.is_valid(*z)) return true;
    }
  }
  return false;
}

// The lower bound of a quantile whose estimate is infinite: the time at which the upper bound of
// the distribution function reaches its probability.
double QuantityProfiler::least_quantile(const Quantity::Inverse& inverse, double cutoff) {
  constexpr double kReach = 1e300, kTolerance = 1e-10;
  const auto excess = [&](double link) {
    return end(*inverse.cdf_at(link), cutoff, 1) - inverse.cdf_link;
  };
  if (!(excess(kInf) > 0)) return kInf;
  return solve_rising(excess, 0, 1, kReach, kTolerance).value_or(kNaN);
}

double QuantityProfiler::end(const Quantity& quantity, double cutoff, double side) {
  const double estimate = link_at(quantity, top_.z);
  if (const std::optional<Quantity::Inverse> inverse =
          estimate == kInf ? quantity.inverse() : std::nullopt)
    return side > 0 ? kInf : least_quantile(*inverse, cutoff);
  if (const std::optional<double> link = end_on_contour(quantity, cutoff, side)) return *link;
  if (std::isfinite(estimate) && diverges_within(quantity, cutoff, side)) return side * kInf;
  return end_by_tether(quantity, cutoff, side);
}

Interval QuantityProfiler::interval(const Quantity& quantity, double level) {
  const double cutoff = normal_quantile((1 + level) / 2);
  const auto value = [&](double side) {
    const double link = level == 0 ? link_at(quantity, top_.z) : end(quantity, cutoff, side);
    return quantity.transform().value_at_link(link);
  };
  return {value(-1), value(1)};
}

Vector Profiler::gradient(const Quantity& quantity, const Vector& z) {
  const int j = quantity.properties().coefficient;
  if (j < 0) return QuantityProfiler::gradient(quantity, z);
  Vector slopes = likelihood_.model().user_link_gradient(j, likelihood_.to_link(z));
  for (int k = 0; k < slopes.size(); ++k) slopes[k] *= likelihood_.transform(k).squeeze_slope(z[k]);
  return slopes;
}

double Profiler::end_of_coordinate(int j, double cutoff, double side) {
  ModelLandscape landscape(likelihood_);
  const Model& model = likelihood_.model();
  // Beside a spike the highest ridge is no guide, so only the neighbourhood is searched.
  const bool searches = !has_one_peak(model) && !top_.is_unbounded && likelihood_.size() > 1;
  const ProfileWalk walk{likelihood_,
                         top_,
                         j,
                         std::sqrt(covariance_[j][j]),
                         searches ? &landscape : nullptr,
                         irregularities_.may_have_walls,
                         [](const Peak& crest) { return crest.value; }};
  const std::optional<ProfileEnd> end = walk_profile(walk, cutoff, side);
  return likelihood_.transform(j).to_link(end ? end->z : side * kInf);
}

double Profiler::end(const Quantity& quantity, double cutoff, double side) {
  const int j = quantity.properties().coordinate;
  if (j < 0) return QuantityProfiler::end(quantity, cutoff, side);
  // A coordinate's own walk also looks for other ridges. In a regression that is worth its cost
  // only where the family may have them.
  const Model& model = likelihood_.model();
  const bool tries_contour = model.is_regression() && has_one_peak(model);
  const std::optional<double> link =
      tries_contour ? end_on_contour(quantity, cutoff, side) : std::nullopt;
  return link ? *link : end_of_coordinate(j, cutoff, side);
}

}  // namespace ordlife
