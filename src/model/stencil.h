// Slopes of quantities, by central differences. All the points are evaluated in one batch.
#pragma once

#include <cmath>

#include "model/cloud.h"
#include "model/objective.h"
#include "model/quantity.h"

namespace ordlife {

class Stencil {
 public:
  // Adds a direction. `link_at` gives the links at a signed distance along it.
  template <class LinkAt>
  void add(LinkAt&& link_at, double step) {
    points_.add(link_at(step));
    points_.add(link_at(-step));
    steps_.push_back(step);
  }

  // Along each coordinate of an objective, from z.
  static Stencil along_axes(const Objective& objective, const Vector& z, const Vector& steps) {
    Stencil stencil;
    const Vector centre = objective.to_link(z);
    for (int j = 0; j < objective.size(); ++j) {
      const auto link_at = [&](double distance) {
        Vector link = centre;
        link[j] = objective.transform(j).to_link(z[j] + distance);
        return link;
      };
      stencil.add(link_at, steps[j]);
    }
    return stencil;
  }

  // Of the quantity's link, or of what `scale` makes of that, in each direction.
  Vector slopes(Distribution& distribution, const Quantity& quantity,
                const Transform& scale = {}) const {
    Numbers values(points_.size);
    quantity.evaluate(distribution, points_.columns(), points_.size, values.data());
    links_to_values(scale, values);
    Vector result(static_cast<int>(steps_.size()));
    for (size_t k = 0; k < steps_.size(); ++k) {
      const double up = values[2 * k], down = values[2 * k + 1];
      result[static_cast<int>(k)] = up == down ? 0 : (up - down) / (2 * steps_[k]);
    }
    return result;
  }

 private:
  Cloud points_;
  Numbers steps_;
};

}  // namespace ordlife
