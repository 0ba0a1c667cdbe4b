#include "model/lowest-point.h"

#include <algorithm>

#include "family/distribution.h"
#include "math/error.h"
#include "model/model.h"

namespace ordlife {
namespace {

// The change in the log density, between the two points, that still counts as none.
constexpr double kLimitTolerance = 1e-9;

Expr if_finite(Expr value, Expr otherwise) {
  return if_negative(abs(value) - kInf, value, otherwise);
}

// Here S is 1, so f = h = H' = F'. A formula such as (b / (b + x))^a rounds H to 0 and so loses its
// log hazard, but the slope of H or of F survives.
Expr log_density_near_lowest(const Family& family, Expr x, const Exprs& parameters) {
  const Curves at = family.curves(x, parameters);
  const Expr from_cumhaz = log(-derivative(at.log_survival, x));
  const Expr from_cdf = log(derivative(exp(at.log_cdf), x));
  return if_finite(at.log_hazard, if_finite(from_cumhaz, if_finite(from_cdf, at.log_hazard)));
}

// Links with no special relation between them, and each in turn moved far to either side.
std::vector<Vector> trial_links(const Model& model) {
  constexpr Vector kGeneric = {0.31, 0.43, 0.23, 0.37, 0.19, 0.29, 0.41, 0.17, 0.47};
  Vector centre = model.link;
  for (int j : model.free) centre[j] = kGeneric[j];
  std::vector<Vector> links = {centre};
  for (int j : model.free) {
    const bool is_unit = model.parameters[j].domain == Domain::Unit;
    for (double link : {is_unit ? 0.03 : -2.3, is_unit ? 0.97 : 2.3}) {
      links.push_back(centre);
      links.back()[j] = link;
    }
  }
  return links;
}

// The limits that the density takes over the trial links. A formula may be no distribution at some
// of them, and those count for nothing.
struct Limits {
  bool zero = false;
  bool finite = false;
  bool infinite = false;
};

Limits limits_at_lowest(const Model& model, const Approach& approach) {
  constexpr int kXInput = kMaxParameters;
  const Family& family = *model.family;
  Graph graph;
  const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
  Machine machine({log_density_near_lowest(family, graph.input(kXInput), parameters)}, {}, {},
                  false);
  const auto log_density = [&](double x) {
    machine.set(kXInput, x);
    machine.run({});
    return machine.output(0).data[0];
  };
  Limits limits;
  for (const Vector& link : trial_links(model)) {
    for (int j = 0; j < family.size(); ++j) machine.set(j, link[j]);
    const double nearer = log_density(approach.nearer);
    const double rise = nearer - log_density(approach.further);
    if (nearer == -kInf || rise <= -kLimitTolerance) limits.zero = true;
    if (nearer == kInf || rise >= kLimitTolerance) limits.infinite = true;
    if (std::abs(rise) < kLimitTolerance) limits.finite = true;
  }
  return limits;
}

std::string describe(const Limits& limits) {
  if (!limits.zero && !limits.infinite) return "cannot be computed";
  if (limits.zero && limits.infinite) return "is zero or infinite, depending on the parameters";
  const std::string limit = limits.zero ? "is zero" : "is infinite";
  return limits.finite ? limit + " for some values of the parameters" : limit;
}

}  // namespace

// The gap is far below the data's scale, yet its square does not underflow in ordinary units.
Approach::Approach(double lowest, double reached) {
  constexpr double kRelativeGap = 1e-100, kSmallestGap = 1e-305, kSpacing = 1e-15, kRatio = 100;
  const double span = reached > lowest ? std::min(reached - lowest, 1.0) : 1;
  const double gap = std::max({kRelativeGap * span, kSmallestGap, kSpacing * std::abs(lowest)});
  nearer = lowest + gap;
  further = lowest + kRatio * gap;
}

Expr log_density_at_lowest(const Family& family, Expr nearer, Expr further,
                           const Exprs& parameters) {
  const Expr limit = log_density_near_lowest(family, nearer, parameters);
  const Expr change = abs(limit - log_density_near_lowest(family, further, parameters));
  return if_negative(change - kLimitTolerance, limit, limit.constant(kNaN));
}

void check_failures_at_lowest(const Model& model, const Rows& rows) {
  if (rows.block(kAtLowest).size == 0) return;
  const Family& family = *model.family;
  const Limits limits = limits_at_lowest(model, {family.lowest, rows.reached()});
  if (limits.finite && !limits.zero && !limits.infinite) return;
  throw Error(Cause::Input, rows.describe_failure_at_lowest("the density of the " + family.name +
                                                            " family " + describe(limits)) +
                                " Or choose a family whose density is finite and positive "
                                "there, such as \"exponential\" or \"gompertz\".");
}

}  // namespace ordlife
