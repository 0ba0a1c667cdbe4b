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
std::vector<Parameters> links_far_apart(const Model& model) {
  const Family& family = model.row_family();
  std::vector<int> free;
  Parameters centre = model.held_parameters();
  for (int j = 0; j < family.size(); ++j) {
    if (model.coordinate(j) < 0 && model.predictor_of(j) == nullptr) continue;
    free.push_back(j);
    centre[j] = generic_links(family)[j];
  }
  std::vector<Parameters> links = {centre};
  for (int j : free) {
    const Domain domain = family.parameters[j].domain;
    const bool is_bounded = domain == Domain::Bounded;
    for (double link : {is_bounded ? domain.moderate_link(0.03) : -2.3,
                        is_bounded ? domain.moderate_link(0.97) : 2.3}) {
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
  const Family& family = model.row_family();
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
  for (const Parameters& link : links_far_apart(model)) {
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

Expr log_density_at_lowest(const Family& family, Expr nearer, Expr further,
                           const Exprs& parameters) {
  const Expr limit = log_density_near_lowest(family, nearer, parameters);
  const Expr change = abs(limit - log_density_near_lowest(family, further, parameters));
  return if_negative(change - kLimitTolerance, limit, limit.constant(kNaN));
}

void check_failures_at_lowest(const Model& model, const Rows& rows) {
  if (rows.block(kAtLowest).size == 0) return;
  const Family& family = model.row_family();
  const Limits limits = limits_at_lowest(model, {family.lowest, rows.reached()});
  if (limits.finite && !limits.zero && !limits.infinite) return;
  throw Error(Cause::Input, rows.describe_failure_at_lowest("the density of the " + family.name +
                                                            " family " + describe(limits)) +
                                " Or choose a family whose density is finite and positive "
                                "there, such as \"exponential\" or \"gompertz\".");
}

}  // namespace ordlife
