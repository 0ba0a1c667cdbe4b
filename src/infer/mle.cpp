#include "infer/mle.h"

#include "math/error.h"
#include "math/linear.h"

namespace ordlife {
namespace {

std::string explain_wall(const ModelObjective& objective, const Wall& wall) {
  const int j = wall.coordinate;
  const std::string& name = objective.model().parameter(j).name;
  const std::string value = format_number(objective.transform(j).value(wall.z[j]), 3);
  return "The likelihood rises as `" + name + "` goes to about " + value +
         ", beyond which the formula is no distribution. Hold `" + name +
         "` there with `fixed`, or write the formula so that every value of it is allowed.";
}

std::string explain_no_mle(const ModelObjective& objective, const Maximum& top) {
  if (top.wall) return explain_wall(objective, *top.wall);
  const Rows& rows = objective.rows();
  const bool none_failed =
      rows.failures() == 0 && rows.block(kInterval).size == 0 && !rows.block(kPoint).uses(kCdf);
  std::string reason;
  if (none_failed) {
    reason = ", because no unit failed";
  } else if (top.is_unbounded) {
    reason = ", and grows without bound as the density closes in on one value";
  } else {
    reason = ", where the log-likelihood reaches " + format_number(top.value) +
             ". The data have too few distinct failures for this family, or one of its limits "
             "fits them better";
  }
  return "The likelihood has no maximum: it does not fall as " + describe_escape(objective, top) +
         reason +
         ". Fix a parameter, choose a simpler family, or use fit_bayes() with proper priors.";
}

void check_maximum(const ModelObjective& objective, const Maximum& top) {
  constexpr double kLargestLog = 708;
  check_arithmetic(objective, top);
  if (!top.converged) throw Error(Cause::NoMle, explain_no_mle(objective, top), top.value);
  for (int j = 0; j < objective.size(); ++j) {
    if (objective.transform(j).link != Transform::Log || top.holds(j)) continue;
    if (std::abs(top.z[j]) > kLargestLog) {
      throw Error(Cause::Numerical, "The estimate of `" + objective.model().parameter(j).name +
                                        "` is exp(" + format_number(top.z[j]) +
                                        "), which a double cannot hold. Change the data's units.");
    }
  }
}

}  // namespace

Mle::Mle(const ModelObjective& objective, const Maximum& top)
    : peak(top), link(objective.to_link(top.z)) {
  check_maximum(objective, top);
  const int size = objective.size(), rho = objective.model().rho_coordinate();
  if (rho >= 0 && top.holds(rho)) (top.z[rho] < 0 ? peak.at_lowest : peak.at_highest) |= 1U << rho;
  is_nonregular = peak.is_unbounded || (peak.at_lowest | peak.at_highest) != 0;

  const Cholesky factor(Cholesky(top.information, size).inverse(), size);
  for (int j = 0; j < size; ++j) {
    const Transform& map = objective.transform(j);
    const double slope = map.bounded() ? std::exp(map.log_squeeze_slope(top.z[j], map.low)) : 1;
    for (int k = 0; k < size; ++k) root[j][k] = top.holds(j) ? 0 : slope * factor.lower()[j][k];
    if (peak.on_edge(j)) {
      estimate[j] = map.value((peak.at_lowest >> j & 1U) != 0 ? -kInf : kInf);
    } else if (j == objective.model().support_coordinate() && top.z[j] == -kInf) {
      estimate[j] = objective.rows().reached();
    } else {
      estimate[j] = map.value(top.z[j]);
    }
  }
}

}  // namespace ordlife
