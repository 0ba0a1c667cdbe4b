#pragma once

#include <vector>

#include "math/vector.h"

namespace ordlife {

// Points on the link scale: a grid's nodes, draws or refits.
struct Cloud {
  Cloud() = default;
  explicit Cloud(int coordinates) : link(coordinates) {}

  void add(const Vector& point) {
    link.resize(point.size());
    for (int j = 0; j < point.size(); ++j) link[j].push_back(point[j]);
    ++size;
  }

  Vector point(size_t i) const {
    Vector result(static_cast<int>(link.size()));
    for (int j = 0; j < result.size(); ++j) result[j] = link[j][i];
    return result;
  }

  Columns columns() const {
    Columns result(static_cast<int>(link.size()));
    for (int j = 0; j < result.size(); ++j) result[j] = {link[j].data(), true};
    return result;
  }

  std::vector<Numbers> link;  // by coordinate
  size_t size = 0;
  Numbers log_weight;  // the weights sum to 1; empty when they are equal
};

}  // namespace ordlife
