#include "infer/views.h"

#include <algorithm>
#include <cmath>

#include "math/threads.h"
#include "optimize/local-maximum.h"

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

}  // namespace

MarginalView::MarginalView(ModelObjective& objective, Posterior& posterior, int j, int points)
    : x(points), density(points), log_prior(points) {
  constexpr double kWideRatio = 1000;
  const Coefficient& coefficient = objective.model().coefficient(j);
  Law& law = posterior.law(*coefficient_quantity(objective.model(), j));
  const SmoothLaw* smooth = law.parts().smooth;
  const Transform& map = objective.transform(j);
  const Interval range = drawable_range(law, map);
  const double constant = coefficient.prior.log_constant(coefficient.domain);
  has_proper_prior = !std::isnan(constant);
  is_logged = map.link == Transform::Log && range.upper > kWideRatio * range.lower;
  for (int i = 0; i < points; ++i) {
    const double t = i / (points - 1.0);
    x[i] = is_logged ? std::pow(range.lower, 1 - t) * std::pow(range.upper, t)
                     : range.lower + t * (range.upper - range.lower);
    const double z = map.from_link(map.link_at_value(x[i]));
    log_prior[i] = objective.log_prior(j, z) - map.log_slope(z) + (has_proper_prior ? constant : 0);
    density[i] = smooth != nullptr && std::isfinite(z)
                     ? smooth->at(z).density / std::exp(map.log_slope(z))
                     : kNaN;
  }
}

Numbers surface_view(ModelObjective& objective, const Vector& link, const Numbers& first,
                     const Numbers& second) {
  Numbers heights(first.size() * second.size());
  for (size_t cell = 0; cell < heights.size(); ++cell) {
    check_interrupt();
    const std::array<double, 2> at = {first[cell % first.size()], second[cell / first.size()]};
    Vector z = objective.start_at(link);
    for (int j = 0; j < 2; ++j) {
      const Transform& map = objective.transform(j);
      z[j] = map.from_link(at[j]);
      if (objective.goal() == Goal::Posterior)
        heights[cell] -= map.log_squeeze_slope(z[j], map.low);
    }
    heights[cell] += objective.size() == 2
                         ? objective.value(z)
                         : maximize(objective, z, only(0) | only(1), kQuickPeak).value;
  }
  return heights;
}

}  // namespace ordlife
