#include "infer/views.h"

#include <algorithm>
#include <cmath>

namespace ordlife {

namespace {

// A positive coefficient's tails may reach beyond what an axis can show.
Interval drawable_range(Law& law, const Transform& map) {
  constexpr double kShare = 0.998, kLargest = 1e300, kLeastRatio = 1e10;
  const Interval range = law.equal_tails(kShare);
  if (map.link != Transform::Log) return range;
  return {std::clamp(range.lower, 1 / kLargest, kLargest / kLeastRatio),
          std::clamp(range.upper, kLeastRatio / kLargest, kLargest)};
}

// Whether a positive law is very wide, or is skewed so that an even axis would squeeze its body.
bool suits_log_axis(const Interval& range, double median) {
  constexpr double kVeryWide = 1000, kWide = 5, kSkewed = 3;
  const bool is_skewed = range.upper - median > kSkewed * (median - range.lower);
  return range.upper > (is_skewed ? kWide : kVeryWide) * range.lower;
}

}  // namespace

MarginalView::MarginalView(ModelObjective& objective, Posterior& posterior, int j, int points)
    : x(points), density(points), log_prior(points) {
  const Coefficient& coefficient = objective.model().coefficient(j);
  Law& law = posterior.law(*coefficient_quantity(objective.model(), j));
  const SmoothLaw* smooth = law.parts().smooth;
  const Transform& map = objective.transform(j);
  const Interval range = drawable_range(law, map);
  const double constant = coefficient.prior.log_constant(coefficient.domain);
  has_proper_prior = !std::isnan(constant);
  is_logged = map.link == Transform::Log && suits_log_axis(range, law.quantile(0.5));
  // On a wide log axis a narrow peak could slip between even points, so some lie at quantiles.
  const int even = is_logged && smooth != nullptr ? points * 3 / 4 : points;
  for (int i = 0; i < even; ++i) {
    const double t = i / (even - 1.0);
    x[i] = is_logged ? std::pow(range.lower, 1 - t) * std::pow(range.upper, t)
                     : range.lower + t * (range.upper - range.lower);
  }
  for (int i = even; i < points; ++i) {
    x[i] = std::clamp(law.quantile((i - even + 0.5) / (points - even)), range.lower, range.upper);
  }
  if (even < points) std::sort(x.begin(), x.end());
  for (int i = 0; i < points; ++i) {
    const double z = map.from_link(map.link_at_value(x[i]));
    log_prior[i] = objective.log_prior(j, z) - map.log_slope(z) + (has_proper_prior ? constant : 0);
    density[i] = smooth != nullptr && std::isfinite(z)
                     ? smooth->at(z).density / std::exp(map.log_slope(z))
                     : kNaN;
  }
}

}  // namespace ordlife
