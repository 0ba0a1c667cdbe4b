// The curves, quantiles and means of a lifetime.
//
// For a unit that has reached the age `given`, the cumulative hazard counts from there. Where the
// support ends before that age, the unit fails at once, which is the limit from inside.
#include <cmath>

#include "model/quantities.h"

namespace ordlife {

namespace {

Numbers log_cumhaz_at(Distribution& distribution, Column time, const ParameterColumns& parameters,
                      size_t count) {
  Numbers values(count);
  distribution.evaluate(Function::LogCumhaz, time, parameters, count, values.data());
  return values;
}

// Of a function of time. It depends on the distribution only beyond the later of two ages.
Quantity::Properties curve_properties(const QuantityRequest& request, Transform::Link link) {
  Quantity::Properties properties{{link}};
  if (!request.at.quantity) properties.time = std::max(request.at.value, request.given);
  return properties;
}

// A function of time whose link the distribution gives as it is, or negated.
class Curve : public QuantityAtPlace {
 public:
  Curve(const QuantityRequest& request, Function function, Transform::Link link)
      : QuantityAtPlace(request.place, curve_properties(request, link), request.at),
        function_(function),
        given_(request.given) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column time,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
    if (given_ == -kInf) {
      distribution.evaluate(function_, time, parameters, count, out);
    } else {
      evaluate_for_survivor(distribution, time, parameters, count, out);
    }
    if (transform().link != Transform::Reliability) return;
    for (size_t i = 0; i < count; ++i) out[i] = -out[i];
  }

  void evaluate_for_survivor(Distribution& distribution, Column time,
                             const ParameterColumns& parameters, size_t count, double* out) const {
    const Numbers from = log_cumhaz_at(distribution, {&given_, false}, parameters, count);
    const Numbers to = log_cumhaz_at(distribution, time, parameters, count);
    if (function_ != Function::LogCumhaz)
      distribution.evaluate(Function::LogHazard, time, parameters, count, out);
    for (size_t i = 0; i < count; ++i) {
      const bool has_ended = to[i] == kInf && time[i] > given_;
      const double log_growth = has_ended ? kInf : log_growth_between(from[i], to[i]);
      if (time[i] < given_) {
        out[i] = -kInf;
      } else if (function_ == Function::LogCumhaz) {
        out[i] = log_growth;
      } else if (function_ == Function::LogDensity) {
        out[i] = has_ended ? -kInf : out[i] - std::exp(log_growth);
      }
    }
  }

  Function function_;
  double given_;
};

class ResidualLife : public QuantityAtPlace {
 public:
  explicit ResidualLife(const QuantityRequest& request)
      : ResidualLife(request, curve_properties(request, Transform::Log)) {}

 protected:
  ResidualLife(const QuantityRequest& request, const Properties& properties)
      : QuantityAtPlace(request.place, as_integral(properties), request.at),
        given_(request.given) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column time,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
    Numbers age(time.varies ? count : 1);
    for (size_t i = 0; i < age.size(); ++i) age[i] = std::max(time[i], given_);
    distribution.evaluate(Function::MeanResidualLife, {age.data(), time.varies}, parameters, count,
                          out);
    for (size_t i = 0; i < count; ++i) out[i] += std::max(given_ - time[i], 0.0);
    kernels().log(out, count, out);
  }

  double given_;
};

// Its link, the log of its excess over the age reached, is that of the residual life there.
class MeanOfSurvivor : public ResidualLife {
 public:
  MeanOfSurvivor(const Place& place, double given)
      : ResidualLife({place, {given}}, describe(place, given)) {}

 private:
  static Properties describe(const Place& place, double given) {
    Properties properties = lifetime_properties(place, given);
    properties.time = given;
    return properties;
  }
};

class Quantile : public QuantityAtPlace {
 public:
  explicit Quantile(const QuantityRequest& request)
      : QuantityAtPlace(request.place, lifetime_properties(request.place, request.given),
                        request.at),
        given_(request.given),
        log_cumhaz_(log_cumhaz_of(request.at.value)) {}

  std::optional<Inverse> inverse() const override {
    if (!std::isfinite(log_cumhaz_)) return std::nullopt;
    const auto cdf_at = [this](double link) {
      constexpr double kLatest = 1e300;  // At infinity itself even a cured unit has failed.
      const double time = std::min(transform().value_at_link(link), kLatest);
      return cdf_quantity({place(), {time}, nullptr, given_});
    };
    return Inverse{cdf_at, log_cumhaz_};
  }

 private:
  static double log_cumhaz_of(double p) { return std::log(-std::log1p(-p)); }

  void evaluate_parameters(Distribution& distribution, Column p, const ParameterColumns& parameters,
                           size_t count, double* out) const override {
    Column level{&log_cumhaz_, false};
    Numbers levels;
    if (p.varies || given_ > -kInf) {
      levels = log_cumhaz_at(distribution, {&given_, false}, parameters, count);
      for (size_t i = 0; i < count; ++i)
        levels[i] = log_add(p.varies ? log_cumhaz_of(p[i]) : log_cumhaz_, levels[i]);
      level = {levels.data(), true};
    }
    distribution.evaluate(Function::QuantileAtLogCumhaz, level, parameters, count, out);
    for (size_t i = 0; i < count && given_ > -kInf; ++i) out[i] = std::max(out[i] - given_, 0.0);
    if (transform().link != Transform::Identity) kernels().log(out, count, out);
  }

  double given_;
  double log_cumhaz_;
};

class Mean : public QuantityAtPlace {
 public:
  explicit Mean(const Place& place)
      : QuantityAtPlace(place, as_integral(lifetime_properties(place))) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column /*at*/,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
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

QuantityPtr cdf_quantity(const QuantityRequest& request) {
  return std::make_shared<Curve>(request, Function::LogCumhaz, Transform::Cdf);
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
  return std::make_shared<ResidualLife>(request);
}

QuantityPtr mean_quantity(const QuantityRequest& request) {
  if (request.given > -kInf) return std::make_shared<MeanOfSurvivor>(request.place, request.given);
  return std::make_shared<Mean>(request.place);
}

QuantityPtr quantile_quantity(const QuantityRequest& request) {
  return std::make_shared<Quantile>(request);
}

QuantityPtr quantile_quantity(const Place& place, double p) {
  return quantile_quantity({place, {p}});
}

}  // namespace ordlife
