#include "infer/posterior-checks.h"

#include <algorithm>

#include "infer/mle.h"
#include "math/error.h"
#include "model/model-landscape.h"

namespace ordlife {
namespace {

std::string describe_point(const ModelObjective& objective, const Vector& link) {
  const Vector user = objective.model().to_user_links(link);
  std::string text;
  for (int j = 0; j < objective.size(); ++j) {
    const double value = objective.transform(j).value_at_link(user[j]);
    text += (j > 0 ? ", " : "") + objective.model().coefficient(j).name + " = " +
            format_number(value, 4);
  }
  return text;
}

void check_formula_at(ModelObjective& objective, const Vector& link) {
  const std::optional<std::string> flaw = objective.describe_flaw(link);
  if (!flaw) return;
  throw Error(Cause::Input,
              "The posterior reaches values at which the " + objective.model().family().name +
                  " family is no distribution: with " + describe_point(objective, link) + ", " +
                  *flaw + ". Give priors that exclude such values, such as `prior_uniform()`.");
}

[[noreturn]] void refuse_arithmetic(const ModelObjective& objective) {
  throw Error(
      Cause::Numerical,
      "The posterior reaches values at which the " + objective.model().family().name +
          " family's likelihood cannot be computed. Give priors with less weight on "
          "extreme values, such as `prior_gamma(2, 1)` or `prior_beta(2, 2)`, or fix a parameter.");
}

// Where a unit parameter has stopped short of its end, the likelihood stands for all that lies
// beyond, so it must be level. Elsewhere it must be smooth, and not rounding error.
void check_arithmetic_at(ModelObjective& objective, const Vector& link) {
  constexpr double kStep = 1e-9;
  constexpr double kLargestError = 1e-3;  // in the log-likelihood
  const double here = objective.likelihood().value(link);
  Vector below = link, above = link;
  for (int j = 0; j < objective.size(); ++j) {
    if (objective.transform(j).link == Transform::Log) {
      below[j] -= kStep;
      above[j] += kStep;
    }
    if (!objective.stops_short(j) || (link[j] > 2 * kNearZero && link[j] < kNearOne)) continue;
    Vector inside = link;
    inside[j] = link[j] < 0.5 ? std::sqrt(kNearZero) : 1 - 16 * (1 - kNearOne);
    if (!(std::abs(objective.likelihood().value(inside) - here) < kLargestError))
      refuse_arithmetic(objective);
  }
  const double bend =
      objective.likelihood().value(below) + objective.likelihood().value(above) - 2 * here;
  if (!(std::abs(bend) < kLargestError)) refuse_arithmetic(objective);
}

// Systematic resampling: the positions of `count` points of equal weight.
std::vector<size_t> resample(const Cloud& cloud, size_t count) {
  Numbers weight = cloud.log_weight;
  kernels().exp(weight.data(), weight.size(), weight.data());
  weight.resize(cloud.size, 1.0 / static_cast<double>(cloud.size));
  std::vector<size_t> chosen;
  double due = 0.5;
  for (size_t i = 0; i < cloud.size; ++i) {
    due += weight[i] * static_cast<double>(count);
    if (due >= 1) chosen.push_back(i);
    due -= std::floor(due);
  }
  return chosen;
}

}  // namespace

bool has_proper_prior(const ModelObjective& objective, int j) {
  return !std::isnan(objective.prior(j).log_constant(objective.model().coefficient(j).domain));
}

void refuse_divergence(ModelObjective& objective, const Vector& z, const std::string& evidence) {
  const Vector link = objective.to_link(z);
  check_formula_at(objective, link);
  const std::string opening = "The posterior does not integrate: " + evidence;
  for (int j = 0; j < objective.size(); ++j) {
    if (has_proper_prior(objective, j)) continue;
    throw Error(
        Cause::Improper,
        opening + ". Give proper priors, fix a parameter, or add data." +
            (has_only_survivors(objective.rows())
                 ? " No unit failed: for a lower bound on life, assume a shape in weibayes()."
                 : ""));
  }
  // A likelihood is unbounded only where the distribution closes in on an observation.
  if (has_narrow_density(objective, link)) {
    throw Error(Cause::Improper,
                opening + ". The likelihood is unbounded near " + describe_point(objective, link) +
                    ". Give priors that exclude that spike, fix a parameter, or add data.");
  }
  refuse_arithmetic(objective);
}

void check_formula_over(ModelObjective& objective, const Cloud& cloud) {
  constexpr size_t kResampled = 500;
  if (!has_formula(objective.model().family())) return;
  const std::vector<size_t> chosen = resample(cloud, kResampled);
  if (chosen.empty()) return;
  for (const Numbers& values : cloud.link) {
    const auto [lowest, highest] = std::minmax_element(
        chosen.begin(), chosen.end(), [&](size_t a, size_t b) { return values[a] < values[b]; });
    for (size_t i : {*lowest, *highest}) {
      const Vector link = cloud.point(i);
      check_formula_at(objective, link);
      check_arithmetic_at(objective, link);
    }
  }
}

}  // namespace ordlife
