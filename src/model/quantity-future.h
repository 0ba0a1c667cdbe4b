// A value still to be observed. It lies where the cumulative hazard, of its own tail, has grown by
// a random amount.
#pragma once

#include <memory>

#include "math/random.h"
#include "model/quantity-at-place.h"

namespace ordlife {

struct Future {
  static Future order_statistic(double rank, double size) {
    return {rank, size, {Growth::order_statistic(rank, size)}};
  }
  static Future record(double ahead, double k, Tail tail, double last) {
    return {ahead, k, {Growth::records(ahead, k), tail, last}};
  }

  double rank;  // or how many records ahead
  double size;  // or k
  Lifetime lifetime;
};

// It has moments and a predictive law, but no value as a function of the coefficients.
class FutureValue : public QuantityAtPlace {
 public:
  FutureValue(const Place& place, std::shared_ptr<const Future> future)
      : QuantityAtPlace(place, as_integral(lifetime_properties(place))),
        future_(std::move(future)) {}

  void evaluate_integrand(Distribution& distribution, Moment moment, const Columns& link,
                          size_t count, Integrand& out) const override;
  const FutureValue* as_future() const override { return this; }

  const Future& future() const { return *future_; }
  // The probability that it exceeds x.
  QuantityPtr reliability(double x) const;

 private:
  void evaluate_parameters(Distribution& distribution, Column at,
                           const ParameterColumns& parameters, size_t count,
                           double* out) const override;

  std::shared_ptr<const Future> future_;
};

// One of an order statistic, at a place of a model that has no free coefficients.
double draw_future(const Future& future, const Place& place, Distribution& distribution,
                   Random& random);

}  // namespace ordlife
