#include "model/model.h"

#include <algorithm>

#include "family/distribution.h"

namespace ordlife {
namespace {

// Whether a change in the parameter's log moves `log_level` by just as much, at three quantiles.
bool is_rate(Distribution& distribution, int parameter, Function log_level, const Vector& at,
             const std::array<double, 3>& x) {
  Vector moved = at;
  moved[parameter] += 0.7;
  return std::all_of(x.begin(), x.end(), [&](double value) {
    const double change = distribution.evaluate(log_level, value, moved) -
                          distribution.evaluate(log_level, value, at);
    return std::abs(change - 0.7) < 1e-10;
  });
}

}  // namespace

Model::Model(std::shared_ptr<const Family> definition, const Vector& fixed, bool estimates_rho)
    : family(std::move(definition)),
      parameters(family->parameters),
      link(to_link_scale(*family, fixed)) {
  for (int j = 0; j < family->size(); ++j) {
    if (std::isnan(fixed[j])) free.push_back(j);
  }
  link[family->size()] = 1;
  if (estimates_rho) {
    free.push_back(family->size());
    parameters.push_back({"rho", Domain::Unit});
  }

  Distribution distribution(*family, Scale::Link);
  const Vector generic = {0.31, 0.43, 0.23, 0.37, 0.19, 0.29, 0.41, 0.17};
  std::array<double, 3> x = {-2, -0.3, 0.9};
  for (double& value : x) {
    value = distribution.evaluate(Function::QuantileAtLogCumhaz, value, generic);
  }
  for (int j = 0; j < family->size(); ++j) {
    if (parameters[j].domain != Domain::Positive || rate_coordinate() >= 0) continue;
    const bool upper = is_rate(distribution, j, Function::LogCumhaz, generic, x);
    if (!upper && !is_rate(distribution, j, Function::LogReversedCumhaz, generic, x)) continue;
    rate = j;
    rate_tail = upper ? Tail::Upper : Tail::Lower;
  }
}

int Model::coordinate(int parameter) const {
  const auto found = std::find(free.begin(), free.end(), parameter);
  return found == free.end() ? -1 : static_cast<int>(found - free.begin());
}

bool Model::is_gamma_in_rate(const Rows& rows) const {
  for (int form = kInterval; form < kForms; ++form) {
    if (rows.block(form).size > 0) return false;
  }
  const Block& points = rows.block(kPoint);
  const bool mixed = rate_tail == Tail::Upper ? points.uses(kCdf) || points.uses(kReversedHazard)
                                              : points.uses(kSurvival) || points.uses(kHazard);
  return rate_coordinate() >= 0 && !mixed;
}

}  // namespace ordlife
