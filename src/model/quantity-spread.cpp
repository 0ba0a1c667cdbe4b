// How widely a lifetime is spread: its standard deviation and its entropy.
#include <cmath>

#include "family/probability-scale.h"
#include "model/quantities.h"

namespace ordlife {

namespace {

using Means = ProbabilityScale::Means;

const LevelRule& one_lifetime() {
  static const LevelRule rule(Growth::records(1, 1));
  return rule;
}

bool some_never_fail(Distribution& distribution, const ParameterColumns& parameters) {
  if (!distribution.family().log_never_fails) return false;
  double level = 0;
  distribution.evaluate(Function::LogCumhazAtInfinity, {&kInf, false}, parameters, 1, &level);
  return level < kInf;
}

class StandardDeviation : public QuantityAtPlace {
 public:
  explicit StandardDeviation(const QuantityRequest& request)
      : QuantityAtPlace(request.place, as_integral({{Transform::Log}})), given_(request.given) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column /*at*/,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
    ProbabilityScale scale(distribution, one_lifetime(), parameters, count, given_);
    for (size_t i = 0; i < count; ++i)
      out[i] = log_sd(distribution, shared_point(parameters, i), scale, i);
  }

  // Moments about a typical lifetime, and in its unit, neither cancel nor overflow.
  double log_sd(Distribution& distribution, const ParameterColumns& parameters,
                ProbabilityScale& scale, size_t point) const {
    const double centre = scale.typical(point), unit = centre == 0 ? 1 : std::abs(centre);
    if (std::isinf(centre) || some_never_fail(distribution, parameters)) return kInf;
    const auto moments = [&](const double* x, size_t count, double* first, double* second) {
      for (size_t k = 0; k < count; ++k) {
        first[k] = (x[k] - centre) / unit;
        second[k] = square(first[k]);
      }
    };
    std::optional<Means> means =
        scale.by_rule(point, moments, rule_tolerance(distribution.family()));
    if (!means) {
      if (const std::optional<double> wide = from_raw_moments(distribution, parameters))
        return *wide;
      means = scale.adaptively(point, moments);
    }
    const auto [first, second] = *means;
    return second == kInf ? kInf : std::log(unit) + std::log(second - square(first)) / 2;
  }

  // Those follow a heavy tail beyond the last double, but cancel in a narrow distribution.
  std::optional<double> from_raw_moments(Distribution& distribution,
                                         const ParameterColumns& parameters) const {
    constexpr double kNarrowest = 1e-2;  // of the squared coefficient of variation
    if (distribution.family().lowest < 0) return std::nullopt;
    const Lifetime life{one_lifetime().growth, Tail::Upper, given_};
    const auto log_moment = [&](double power) {
      double value = 0;
      integrate_moment(distribution, life, {Moment::Power, power}, parameters, 1, &value);
      return value;
    };
    const double log_second = log_moment(2);
    if (log_second == kInf) return kInf;
    const double excess = log_second - 2 * log_moment(1);
    if (!(excess > kNarrowest)) return std::nullopt;
    return (log_second + log1mexp(-excess)) / 2;
  }

  double given_;
};

// Shannon's: the mean of -log f. It is infinite if some units never fail.
class Entropy : public QuantityAtPlace {
 public:
  explicit Entropy(const QuantityRequest& request)
      : QuantityAtPlace(request.place, as_integral({})), given_(request.given) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column /*at*/,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
    ProbabilityScale scale(distribution, one_lifetime(), parameters, count, given_);
    for (size_t i = 0; i < count; ++i) {
      const ParameterColumns one = shared_point(parameters, i);
      out[i] = some_never_fail(distribution, one) ? kInf : entropy(distribution, one, scale, i);
    }
  }

  // The offset keeps the integrand's size, against which errors are judged, from vanishing.
  static double entropy(Distribution& distribution, const ParameterColumns& parameters,
                        ProbabilityScale& scale, size_t point) {
    constexpr double kOffset = 1.5;
    const auto log_density = [&](const double* x, size_t count, double* first, double* second) {
      distribution.evaluate(Function::LogDensity, {x, true}, parameters, count, first);
      for (size_t k = 0; k < count; ++k) first[k] -= kOffset;
      std::fill_n(second, count, 1.0);
    };
    const std::optional<Means> quick =
        scale.by_rule(point, log_density, rule_tolerance(distribution.family()));
    const double mean = (quick ? *quick : scale.adaptively(point, log_density))[0] + kOffset;
    return std::isfinite(mean) ? scale.log_survival_to_start(point) - mean : kNaN;
  }

  double given_;
};

}  // namespace

QuantityPtr sd_quantity(const QuantityRequest& request) {
  return std::make_shared<StandardDeviation>(request);
}

QuantityPtr entropy_quantity(const QuantityRequest& request) {
  return std::make_shared<Entropy>(request);
}

}  // namespace ordlife
