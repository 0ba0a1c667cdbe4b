#include "infer/tierney-kadane.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "infer/approximation.h"
#include "infer/laplace.h"
#include "infer/maximum.h"
#include "math/error.h"
#include "model/joint-objective.h"

namespace ordlife {
namespace {

[[noreturn]] void refuse(const std::string& reason) {
  throw Error(Cause::Nonregular, "The Tierney-Kadane approximation does not apply: " + reason +
                                     ". Use the default `method`.");
}

class TierneyKadane final : public Approximation {
 public:
  // `owned` is null, or keeps `posterior` alive.
  TierneyKadane(Objective& posterior, Distribution& distribution, const Mode& start,
                std::unique_ptr<Posterior> reference, std::unique_ptr<Objective> owned = nullptr)
      : Approximation(distribution, std::move(reference)),
        owned_(std::move(owned)),
        posterior_(posterior),
        laplace_(posterior, start) {}

  const Laplace& laplace() const { return laplace_; }

  double moment(const Quantity& quantity, Moment moment) override {
    const double exact = reference_->moment(quantity, moment);
    const bool is_zero = exact == (moment.logarithmic() ? -kInf : 0);
    if (is_zero || quantity.properties().is_product) return exact;
    if (!moment.logarithmic() && quantity.range().lower < 0) return signed_mean(quantity);
    const double log_moment = log_expectation([&](const Cloud& links) {
      quantity.evaluate_integrand(distribution_, moment, links.columns(), links.size, integrand_);
      return integrand_.log_size;
    });
    return moment.logarithmic() ? log_moment : std::exp(log_moment);
  }

  double estimate(const Quantity& quantity, Loss loss) override {
    constexpr double kRounding = 1e-9;  // by which a certain event's chance may pass 1
    const double value = Posterior::estimate(quantity, loss);
    const Interval range = range_of(quantity);
    const double inside = std::clamp(value, range.lower, range.upper);
    if (std::abs(value - inside) > kRounding * std::abs(inside))
      refuse("it leaves the range of possible values");
    return inside;
  }

  // That of the reference, and so about its means.
  double covariance(const Deviation& a, const Deviation& b) override {
    const Deviation first = exact_deviation(a.quantity);
    return reference_->covariance(first, exact_deviation(b.quantity));
  }

 private:
  double log_expectation(const Laplace::LogFactor& factor) const {
    const std::optional<double> result = laplace_.log_expectation(factor);
    if (!result) refuse("the posterior times the quantity has no smooth maximum");
    return *result;
  }

  Numbers values_at(const Quantity& quantity, const Cloud& links) {
    quantity.evaluate_integrand(distribution_, {}, links.columns(), links.size, integrand_);
    Numbers values = integrand_.log_size;
    for (double& value : values) value = std::exp(value);
    for (size_t i = 0; i < integrand_.sign.size(); ++i) values[i] *= integrand_.sign[i];
    return values;
  }

  // The slope of the cumulant generating function at zero, by a central difference.
  double signed_mean(const Quantity& quantity) {
    constexpr double kStep = 2e-3;  // in s, for a quantity whose spread is 1
    const Numbers nearby = values_at(quantity, laplace_.around_mode());
    const double centre = nearby[0];
    double spread = 0;
    for (double value : nearby) spread = std::max(spread, std::abs(value - centre));
    if (is_rounding(quantity, centre, spread) || spread == 0) return centre;
    const auto cumulant = [&](double s) {
      return log_expectation([&](const Cloud& links) {
        Numbers values = values_at(quantity, links);
        for (double& value : values) value = s * (value - centre) / spread;
        return values;
      });
    };
    return centre + spread * (cumulant(kStep) - cumulant(-kStep)) / (2 * kStep);
  }

  // The prior and the data may narrow a coefficient's.
  Interval range_of(const Quantity& quantity) const {
    const int j = quantity.properties().coordinate;
    if (j < 0) return quantity.range();
    const Transform& map = posterior_.transform(j);
    return {map.value_at_link(map.low), map.value_at_link(map.high)};
  }

  Deviation exact_deviation(const QuantityPtr& quantity) {
    if (exact_means_.count(quantity->id()) == 0)
      exact_means_.emplace(quantity->id(), reference_->moment(*quantity, {}));
    return {quantity, exact_means_.at(quantity->id())};
  }

  std::unique_ptr<Objective> owned_;
  const Objective& posterior_;
  Laplace laplace_;
  std::map<std::uint64_t, double> exact_means_;  // by quantity
};

}  // namespace

std::unique_ptr<Posterior> tierney_kadane(ModelObjective& posterior, const Mode& start,
                                          std::unique_ptr<Posterior> reference) {
  auto result = std::make_unique<TierneyKadane>(posterior, posterior.distribution(), start,
                                                std::move(reference));
  if (result->laplace().has_mode()) return result;
  Peak peak = result->laplace().peak();
  peak.origin = start.z;
  const std::string escape = peak.converged ? "" : describe_escape(posterior, peak);
  refuse("on the parameters' own scale, the posterior has no smooth mode inside their ranges" +
         (escape.empty() ? "" : ". It rises as " + escape));
}

std::unique_ptr<Posterior> tierney_kadane(ModelObjective& first, const Mode& first_start,
                                          ModelObjective& second, const Mode& second_start,
                                          std::unique_ptr<Posterior> reference) {
  auto both = std::make_unique<JointObjective>(first, second);
  Objective& posterior = *both;
  const Mode start{joined(first_start.z, second_start.z),
                   joined(first_start.covariance, second_start.covariance)};
  return std::make_unique<TierneyKadane>(posterior, first.distribution(), start,
                                         std::move(reference), std::move(both));
}

}  // namespace ordlife
