// Whatever is estimated or predicted, as a function of a model's links. Threads share a Quantity.
//
// Methods work with its own link, on which it is unbounded and nearly normal: the log of a positive
// quantity, say.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "family/expectation.h"
#include "math/interval.h"
#include "model/cloud.h"
#include "model/place.h"
#include "model/transform.h"

namespace ordlife {

class FutureValue;

// What a moment averages, at each point. `sign` stays empty unless some value is negative.
struct Integrand {
  // Turns the values in `log_size` into their signs and the logs of their sizes.
  void split_signs();

  Numbers log_size;
  Numbers sign;
};

class Quantity {
 public:
  struct Properties {
    Transform transform;                        // from its link to its value
    int coefficient = -1;                       // the free coefficient that it is
    int coordinate = -1;                        // the coordinate that is its link
    std::optional<double> time = std::nullopt;  // at which it is a curve's value
    bool is_integral = false;     // over a lifetime, so that it may be infinite or miss a tolerance
    bool is_probability = false;  // that a search for a quantile asks for
    bool is_product = false;      // of two deviations, so that it changes sign near the mode
    bool is_formula = false;      // a user's, so that NaN means that it is undefined
    Interval limits = {-kInf, kInf};  // on its value, besides those of its transform
  };

  explicit Quantity(const Properties& properties);
  Quantity(const Quantity&) = delete;
  Quantity& operator=(const Quantity&) = delete;
  virtual ~Quantity() = default;

  const Properties& properties() const { return properties_; }
  const Transform& transform() const { return properties_.transform; }
  // The values that it can take.
  Interval range() const;
  // No two quantities have the same.
  std::uint64_t id() const { return id_; }

  // Its link at each point. `distribution` is the model's row family's, on the link scale.
  virtual void evaluate(Distribution& distribution, const Columns& link, size_t count,
                        double* out) const = 0;
  double evaluate_at(Distribution& distribution, const Vector& link) const;

  virtual void evaluate_integrand(Distribution& distribution, Moment moment, const Columns& link,
                                  size_t count, Integrand& out) const;

  // Whether it passes through infinity between two of the points, so fast that it has no mean.
  virtual bool has_pole(Distribution& /*distribution*/, const Cloud& /*points*/) const {
    return false;
  }

  // Of a quantile: the distribution function at the time that has a link, and the link that this
  // takes at the quantile.
  struct Inverse {
    std::function<std::shared_ptr<const Quantity>(double link)> cdf_at;
    double cdf_link;
  };
  virtual std::optional<Inverse> inverse() const { return std::nullopt; }

  // Null unless it is random even when the coefficients are known.
  virtual const FutureValue* as_future() const { return nullptr; }

 private:
  Properties properties_;
  std::uint64_t id_;
};

using QuantityPtr = std::shared_ptr<const Quantity>;

// In place.
void links_to_values(const Transform& transform, Numbers& links);
void links_to_logs(const Transform& transform, Numbers& links);
inline bool allows_negative(const Transform& transform) {
  return transform.link == Transform::Identity ||
         (transform.link == Transform::Logit && transform.odds.low < 0);
}

// Whether a standard error of the quantity's `link` is mere rounding. A formula can be a constant
// in disguise, like an exponential's sd() / mean().
inline bool is_rounding(const Quantity& quantity, double link, double standard_error) {
  constexpr double kRounding = 1e-10;
  const double size = quantity.transform().link == Transform::Identity ? std::abs(link) : 1;
  return quantity.properties().is_formula && standard_error <= kRounding * size;
}

// Fails if the quantity is a formula that is undefined at a noticeable share of these points.
// `log_weight` is as in a Cloud.
void check_defined(const Quantity& quantity, const Numbers& links, const Numbers& log_weight);
[[noreturn]] void refuse_undefined();

// Coefficient j of the free ones.
QuantityPtr coefficient_quantity(const Model& model, int j);
// (a - its centre) (b - its centre), whose mean is a covariance.
QuantityPtr product_quantity(QuantityPtr a, double centre_of_a, QuantityPtr b, double centre_of_b);
QuantityPtr quantile_quantity(const Place& place, double p);

}  // namespace ordlife
