#pragma once

#include <array>

#include "math/constants.h"

namespace ordlife {

// Points on the link scale: a grid's nodes, draws or refits.
struct Cloud {
  Vector held{};
  std::array<Numbers, kMaxParameters> link;  // empty for a held parameter
  size_t size = 0;
  Numbers log_weight;  // the weights sum to 1; empty when they are equal

  void add(const Vector& point, const std::vector<int>& free) {
    for (int j : free) link[j].push_back(point[j]);
    held = point;
    ++size;
  }

  Columns columns() const {
    Columns result = shared_columns(held);
    for (int j = 0; j < kMaxParameters; ++j) {
      if (!link[j].empty()) result[j] = {link[j].data(), true};
    }
    return result;
  }
};

}  // namespace ordlife
