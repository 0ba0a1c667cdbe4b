#include "model/quantity-future.h"

#include <algorithm>
#include <cmath>

#include "model/quantities.h"

namespace ordlife {

namespace {

// A future value's reliability or density at x.
class FutureCurve : public QuantityAtPlace {
 public:
  enum Kind : std::uint8_t { Reliability, Density };

  FutureCurve(const Place& place, std::shared_ptr<const Future> future, Kind kind, double x)
      : QuantityAtPlace(place, {{Transform::Log}, -1, -1, x, false, kind == Reliability}),
        future_(std::move(future)),
        kind_(kind),
        x_(x) {}

 private:
  void evaluate_parameters(Distribution& distribution, Column /*at*/,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override {
    const auto& [growth, tail, start] = future_->lifetime;
    const Function level = tail == Tail::Upper ? Function::LogCumhaz : Function::LogReversedCumhaz;
    Numbers from(count), log_rate(count);
    distribution.evaluate(level, {&start, false}, parameters, count, from.data());
    distribution.evaluate(level, {&x_, false}, parameters, count, out);
    if (kind_ == Density) {
      distribution.evaluate(tail == Tail::Upper ? Function::LogHazard : Function::LogReversedHazard,
                            {&x_, false}, parameters, count, log_rate.data());
    }
    for (size_t i = 0; i < count; ++i) {
      const double log_growth = out[i] > from[i] ? log_growth_between(from[i], out[i]) : -kInf;
      out[i] =
          kind_ == Density ? growth.log_density(log_growth) : growth.log_tail(log_growth, tail);
      if (kind_ == Density && out[i] > -kInf) out[i] += log_rate[i];
    }
  }

  std::shared_ptr<const Future> future_;
  Kind kind_;
  double x_;
};

}  // namespace

void FutureValue::evaluate_parameters(Distribution& /*distribution*/, Column /*at*/,
                                      const ParameterColumns& /*parameters*/, size_t count,
                                      double* out) const {
  std::fill_n(out, count, kNaN);
}

void FutureValue::evaluate_integrand(Distribution& distribution, Moment moment, const Columns& link,
                                     size_t count, Integrand& out) const {
  out.log_size.resize(count);
  out.sign.clear();
  Numbers storage;
  integrate_moment(distribution, future_->lifetime, moment,
                   place().parameters(link, count, storage), count, out.log_size.data());
  if (!moment.logarithmic()) out.split_signs();
}

QuantityPtr FutureValue::reliability(double x) const {
  return future_reliability_quantity({place(), {x}, future_});
}

double draw_future(const Future& future, const Place& place, Distribution& distribution,
                   Random& random) {
  const double log_level = std::log(draw_rank_level(future.rank, future.size, random));
  Numbers storage;
  double value = 0;
  distribution.evaluate(Function::QuantileAtLogCumhaz, {&log_level, false},
                        place.parameters({}, 1, storage), 1, &value);
  return value;
}

QuantityPtr future_reliability_quantity(const QuantityRequest& request) {
  return std::make_shared<FutureCurve>(request.place, request.future, FutureCurve::Reliability,
                                       request.at.value);
}

QuantityPtr future_density_quantity(const QuantityRequest& request) {
  return std::make_shared<FutureCurve>(request.place, request.future, FutureCurve::Density,
                                       request.at.value);
}

QuantityPtr future_quantity(const QuantityRequest& request) {
  return std::make_shared<FutureValue>(request.place, request.future);
}

}  // namespace ordlife
