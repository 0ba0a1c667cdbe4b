// The quantities of a lifetime, by the names that R gives them.
#pragma once

#include <memory>

#include "math/names.h"
#include "model/quantity.h"

namespace ordlife {

struct Future;

struct QuantityRequest {
  const Place& place;
  double at;                             // a time or a probability
  std::shared_ptr<const Future> future;  // for the quantities of a future value
};

QuantityPtr reliability_quantity(const QuantityRequest& request);
QuantityPtr hazard_quantity(const QuantityRequest& request);
QuantityPtr cumhaz_quantity(const QuantityRequest& request);
QuantityPtr density_quantity(const QuantityRequest& request);
QuantityPtr residual_life_quantity(const QuantityRequest& request);
QuantityPtr mean_quantity(const QuantityRequest& request);
QuantityPtr future_reliability_quantity(const QuantityRequest& request);
QuantityPtr future_density_quantity(const QuantityRequest& request);
QuantityPtr future_quantity(const QuantityRequest& request);

struct QuantityKind {
  QuantityPtr (*make)(const QuantityRequest& request);
  bool is_of_future = false;
};

inline constexpr Named<QuantityKind> kQuantities[] = {
    {"reliability", {reliability_quantity}},
    {"hazard", {hazard_quantity}},
    {"cumhaz", {cumhaz_quantity}},
    {"density", {density_quantity}},
    {"mrl", {residual_life_quantity}},
    {"quantile",
     {[](const QuantityRequest& request) { return quantile_quantity(request.place, request.at); }}},
    {"mean", {mean_quantity}},
    {"future_reliability", {future_reliability_quantity, true}},
    {"future_density", {future_density_quantity, true}},
    {"future", {future_quantity, true}},
};

}  // namespace ordlife
