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

constexpr double kLargestError = 0.2;  // of a good approximation, in standard deviations

// A function's rough standard deviation, from its values at Laplace::around_mode().
double spread_of(const Numbers& values) {
  double spread = 0;
  for (size_t i = 1; i < values.size(); i += 2) {
    const double change =
        (std::abs(values[i] - values[0]) + std::abs(values[i + 1] - values[0])) / 2;
    if (std::isfinite(change)) spread = std::hypot(spread, change);
  }
  return spread;
}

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
    if (moment.logarithmic()) return log_moment(quantity, moment, exact);
    if (quantity.range().lower < 0) return signed_mean(quantity, exact);
    return std::exp(log_moment(quantity, moment, std::log(exact)));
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

  bool is_poor_approximation() const override { return is_poor_; }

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

  double log_moment(const Quantity& quantity, Moment moment, double exact) {
    constexpr double kReferenceError = 1e-3;  // at most, in a study
    const auto factor = [&](const Cloud& links) {
      quantity.evaluate_integrand(distribution_, moment, links.columns(), links.size, integrand_);
      return integrand_.log_size;
    };
    const double result = log_expectation(factor);
    const double allowed = kLargestError * spread_of(factor(laplace_.around_mode()));
    if (std::abs(result - exact) > allowed + kReferenceError) is_poor_ = true;
    return result;
  }

  // The slope of the cumulant generating function at zero, by a central difference.
  double signed_mean(const Quantity& quantity, double exact) {
    constexpr double kStep = 2e-3;  // in s, for a quantity whose spread is 1
    const Numbers nearby = values_at(quantity, laplace_.around_mode());
    const double centre = nearby[0], spread = spread_of(nearby);
    if (spread == 0 || is_rounding(quantity, centre, spread)) return exact;
    const auto cumulant = [&](double s) {
      return log_expectation([&](const Cloud& links) {
        Numbers values = values_at(quantity, links);
        for (double& value : values) value = s * (value - centre) / spread;
        return values;
      });
    };
    const double result = centre + spread * (cumulant(kStep) - cumulant(-kStep)) / (2 * kStep);
    if (std::abs(result - exact) > kLargestError * spread) is_poor_ = true;
    return result;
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
  bool is_poor_ = false;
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
