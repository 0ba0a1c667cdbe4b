// A model's own coefficients, and their products.
#include <algorithm>
#include <array>

#include "model/quantity.h"

namespace ordlife {

namespace {

class CoefficientValue : public Quantity {
 public:
  CoefficientValue(const Model& model, int j) : Quantity(describe(model, j)), model_(model) {}

  void evaluate(Distribution& /*distribution*/, const Columns& link, size_t count,
                double* out) const override {
    const int j = properties().coefficient;
    if (properties().coordinate < 0) {
      model_.evaluate_user_link(j, link, count, out);
    } else if (link[j].varies) {
      std::copy_n(link[j].data, count, out);
    } else {
      std::fill_n(out, count, link[j][0]);
    }
  }

 private:
  static Properties describe(const Model& model, int j) {
    const Domain domain = model.coefficient(j).domain;
    Properties properties{Transform::of(domain), j, model.is_user_link(j) ? j : -1};
    properties.limits = {domain.low, domain.high};
    return properties;
  }

  const Model& model_;
};

class Product : public Quantity {
 public:
  struct Factor {
    QuantityPtr quantity;
    double centre;
  };

  explicit Product(std::array<Factor, 2> factors)
      : Quantity(describe()), factors_(std::move(factors)) {}

  void evaluate(Distribution& distribution, const Columns& link, size_t count,
                double* out) const override {
    std::fill_n(out, count, 1.0);
    Numbers values(count);
    for (const auto& [quantity, centre] : factors_) {
      quantity->evaluate(distribution, link, count, values.data());
      links_to_values(quantity->transform(), values);
      for (size_t i = 0; i < count; ++i) out[i] *= values[i] - centre;
    }
  }

 private:
  static Properties describe() {
    Properties properties;
    properties.is_product = true;
    return properties;
  }

  std::array<Factor, 2> factors_;
};

}  // namespace

QuantityPtr coefficient_quantity(const Model& model, int j) {
  return std::make_shared<CoefficientValue>(model, j);
}

QuantityPtr product_quantity(QuantityPtr a, double centre_of_a, QuantityPtr b, double centre_of_b) {
  return std::make_shared<Product>(
      std::array<Product::Factor, 2>{{{std::move(a), centre_of_a}, {std::move(b), centre_of_b}}});
}

}  // namespace ordlife
