#pragma once

#include "model/quantity.h"

namespace ordlife {

// A time or a probability. Inside a formula it may itself depend on the coefficients.
struct Argument {
  double value = kNaN;
  QuantityPtr quantity = nullptr;
};

// A quantity of the distribution at one set of covariates.
class QuantityAtPlace : public Quantity {
 public:
  QuantityAtPlace(Place place, const Properties& properties, Argument at = {})
      : Quantity(with_argument(properties, at)), place_(std::move(place)), at_(std::move(at)) {}

  void evaluate(Distribution& distribution, const Columns& link, size_t count,
                double* out) const final {
    Numbers storage, arguments;
    Column at{&at_.value, false};
    if (at_.quantity) {
      arguments.resize(count);
      at_.quantity->evaluate(distribution, link, count, arguments.data());
      links_to_values(at_.quantity->transform(), arguments);
      at = {arguments.data(), true};
    }
    evaluate_parameters(place_.distribution(distribution), at,
                        place_.parameters(link, count, storage), count, out);
  }

  const Place& place() const { return place_; }

 protected:
  // Of a lifetime, which is known to exceed `given`. Its link is the log of that excess, or else
  // its own log if it is positive.
  static Properties lifetime_properties(const Place& place, double given = -kInf) {
    const Family& family = place.model().family();
    Properties properties{{family.lowest >= 0 ? Transform::Log : Transform::Identity}};
    if (given > -kInf) properties.transform = Transform::of(Domain(Domain::Odds, given, kInf));
    properties.limits = {family.lowest, family.highest};
    return properties;
  }
  static Properties as_integral(Properties properties) {
    properties.is_integral = true;
    return properties;
  }

 private:
  static Properties with_argument(Properties properties, const Argument& at) {
    properties.is_formula = at.quantity != nullptr;
    return properties;
  }

  virtual void evaluate_parameters(Distribution& distribution, Column at,
                                   const ParameterColumns& parameters, size_t count,
                                   double* out) const = 0;

  Place place_;
  Argument at_;
};

}  // namespace ordlife
