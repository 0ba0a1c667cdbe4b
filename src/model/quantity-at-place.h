#pragma once

#include "model/quantity.h"

namespace ordlife {

// A quantity of the distribution at one set of covariates.
class QuantityAtPlace : public Quantity {
 public:
  QuantityAtPlace(Place place, const Properties& properties)
      : Quantity(properties), place_(std::move(place)) {}

  void evaluate(Distribution& distribution, const Columns& link, size_t count,
                double* out) const final {
    Numbers storage;
    evaluate_parameters(distribution, place_.parameters(link, count, storage), count, out);
  }

  const Place& place() const { return place_; }

 protected:
  // Of a lifetime: its log if it is positive.
  static Transform lifetime_transform(const Place& place) {
    return {place.model().family().lowest >= 0 ? Transform::Log : Transform::Identity};
  }

 private:
  virtual void evaluate_parameters(Distribution& distribution, const ParameterColumns& parameters,
                                   size_t count, double* out) const = 0;

  Place place_;
};

}  // namespace ordlife
