// Whatever is estimated or predicted, as a function of the parameters on the link scale.
#pragma once

#include <cstdint>
#include <memory>

#include "family/expectation.h"
#include "model/transform.h"

namespace ordlife {

// A value still to be observed.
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

struct Quantity {
  enum Kind : std::uint8_t {
    Parameter,
    Reliability,
    Hazard,
    Cumhaz,
    Density,
    Mrl,
    Quantile,
    Mean,
    Product,  // of two parameters' distances from given centres
    FutureReliability,
    FutureDensity,
    FutureValue,  // random even when the parameters are known, so it has moments but no score
  };
  Kind kind = Parameter;
  double at = 0;  // a time, a probability, or the parameter's number
  std::shared_ptr<const Future> future = nullptr;
  int other = 0;  // a product's second parameter
  std::array<double, 2> centres{};

  int parameter() const { return kind == Parameter ? static_cast<int>(at) : -1; }
  bool is_curve() const { return kind >= Reliability && kind <= Mrl; }  // `at` is then a time
  bool operator==(const Quantity& that) const {
    return kind == that.kind && at == that.at && future == that.future && other == that.other;
  }
};

// The map from the quantity's scores to its values.
Transform transform_of(const Quantity& quantity, const Family& family);

void evaluate_scores(Distribution& distribution, const Quantity& quantity, const Columns& link,
                     size_t count, double* out);
double score_at(Distribution& distribution, const Quantity& quantity, const Vector& link);
// In place.
void scores_to_values(const Transform& transform, Numbers& scores);

// What a moment averages, at each point. `sign` stays empty unless some value is negative.
struct Integrand {
  Numbers log_size;
  Numbers sign;
};
void evaluate_integrand(Distribution& distribution, const Quantity& quantity, Moment moment,
                        const Columns& link, size_t count, Integrand& out);

}  // namespace ordlife
