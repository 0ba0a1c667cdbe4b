// The quantities of a lifetime, by the names that R gives them.
#pragma once

#include <memory>

#include "math/names.h"
#include "model/quantity-at-place.h"

namespace ordlife {

struct Future;

struct QuantityRequest {
  const Place& place;
  Argument at;
  std::shared_ptr<const Future> future = nullptr;  // for the quantities of a future value
  double given = -kInf;                            // an age that the unit is known to have reached
};

QuantityPtr reliability_quantity(const QuantityRequest& request);
QuantityPtr cdf_quantity(const QuantityRequest& request);
QuantityPtr hazard_quantity(const QuantityRequest& request);
QuantityPtr cumhaz_quantity(const QuantityRequest& request);
QuantityPtr density_quantity(const QuantityRequest& request);
QuantityPtr residual_life_quantity(const QuantityRequest& request);
QuantityPtr quantile_quantity(const QuantityRequest& request);
QuantityPtr mean_quantity(const QuantityRequest& request);
QuantityPtr sd_quantity(const QuantityRequest& request);
QuantityPtr entropy_quantity(const QuantityRequest& request);
QuantityPtr future_reliability_quantity(const QuantityRequest& request);
QuantityPtr future_density_quantity(const QuantityRequest& request);
QuantityPtr future_quantity(const QuantityRequest& request);

struct QuantityKind {
  QuantityPtr (*make)(const QuantityRequest& request);
  bool is_of_future = false;
};

inline constexpr Named<QuantityKind> kQuantities[] = {
    {"reliability", {reliability_quantity}},
    {"survival", {reliability_quantity}},
    {"cdf", {cdf_quantity}},
    {"hazard", {hazard_quantity}},
    {"cumhaz", {cumhaz_quantity}},
    {"density", {density_quantity}},
    {"mrl", {residual_life_quantity}},
    {"quantile", {quantile_quantity}},
    {"mean", {mean_quantity}},
    {"sd", {sd_quantity}},
    {"entropy", {entropy_quantity}},
    {"future_reliability", {future_reliability_quantity, true}},
    {"future_density", {future_density_quantity, true}},
    {"future", {future_quantity, true}},
};

}  // namespace ordlife
