// The curves, quantiles and means of a lifetime.
#include <cmath>

#include "model/quantities.h"
#include "model/quantity-at-place.h"

namespace ordlife {

namespace {

// A function of time whose link the distribution gives as it is, or negated.
class Curve : public QuantityAtPlace {
 public:
  Curve(const QuantityRequest& request, Function function, Transform::Link link)
      : QuantityAtPlace(request.place, {{link}, -1, -1, request.at}),
        function_(function),
        time_(request.at) {}

 private:
  void evaluate_parameters(Distribution& distribution, const ParameterColumns& parameters,
                           size_t count, double* out) const override {
    distribution.evaluate(function_, {&time_, false}, parameters, count, out);
    if (transform().link != Transform::Reliability) return;
    for (size_t i = 0; i < count; ++i) out[i] = -out[i];
  }

  Function function_;
  double time_;
};

class ResidualLife : public QuantityAtPlace {
 public:
  ResidualLife(const Place& place, double time)
      : QuantityAtPlace(place, {{Transform::Log}, -1, -1, time, true}), time_(time) {}

 private:
  void evaluate_parameters(Distribution& distribution, const ParameterColumns& parameters,
                           size_t count, double* out) const override {
    distribution.evaluate(Function::MeanResidualLife, {&time_, false}, parameters, count, out);
    kernels().log(out, count, out);
  }

  double time_;
};

class Quantile : public QuantityAtPlace {
 public:
  Quantile(const Place& place, double p)
      : QuantityAtPlace(place, {lifetime_transform(place)}),
        log_cumhaz_(std::log(-std::log1p(-p))) {}

 private:
  void evaluate_parameters(Distribution& distribution, const ParameterColumns& parameters,
                           size_t count, double* out) const override {
    distribution.evaluate(Function::QuantileAtLogCumhaz, {&log_cumhaz_, false}, parameters, count,
                          out);
    if (transform().link == Transform::Log) kernels().log(out, count, out);
  }

  double log_cumhaz_;
};

class Mean : public QuantityAtPlace {
 public:
  explicit Mean(const Place& place)
      : QuantityAtPlace(place, {lifetime_transform(place), -1, -1, std::nullopt, true}) {}

 private:
  void evaluate_parameters(Distribution& distribution, const ParameterColumns& parameters,
                           size_t count, double* out) const override {
    const Family& family = distribution.family();
    if (family.mean_residual_life && family.lowest == 0) {
      distribution.evaluate(Function::MeanResidualLife, {&family.lowest, false}, parameters, count,
                            out);
    } else {
      static const Lifetime whole_life{Growth::records(1, 1)};
      integrate_moment(distribution, whole_life, {}, parameters, count, out);
    }
    if (transform().link == Transform::Log) kernels().log(out, count, out);
  }
};

}  // namespace

QuantityPtr reliability_quantity(const QuantityRequest& request) {
  return std::make_shared<Curve>(request, Function::LogCumhaz, Transform::Reliability);
}

QuantityPtr hazard_quantity(const QuantityRequest& request) {
  return std::make_shared<Curve>(request, Function::LogHazard, Transform::Log);
}

QuantityPtr cumhaz_quantity(const QuantityRequest& request) {
  return std::make_shared<Curve>(request, Function::LogCumhaz, Transform::Log);
}

QuantityPtr density_quantity(const QuantityRequest& request) {
  return std::make_shared<Curve>(request, Function::LogDensity, Transform::Log);
}

QuantityPtr residual_life_quantity(const QuantityRequest& request) {
  return std::make_shared<ResidualLife>(request.place, request.at);
}

QuantityPtr mean_quantity(const QuantityRequest& request) {
  return std::make_shared<Mean>(request.place);
}

QuantityPtr quantile_quantity(const Place& place, double p) {
  return std::make_shared<Quantile>(place, p);
}

}  // namespace ordlife
