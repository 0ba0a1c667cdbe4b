// Values that depend on each other in groups: the units of one ranked set, or the records of one
// series. Given the value before it in its group, each is independent of all earlier ones.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "math/constants.h"

namespace ordlife {

class Succession {
 public:
  // Each row has a `group`, and a `place` in it that is counted from 1.
  Succession(const Numbers& group, const Numbers& place)
      : order_(group.size()), previous_(group.size()), next_(group.size()), steps_(place) {
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin(), order_.end(), [&](size_t a, size_t b) {
      return std::pair(group[a], place[a]) < std::pair(group[b], place[b]);
    });
    for (size_t k = 1; k < order_.size(); ++k) {
      const size_t before = order_[k - 1], row = order_[k];
      if (group[before] != group[row]) continue;
      previous_[row] = before;
      next_[before] = row;
      steps_[row] -= place[before];
    }
  }

  // Group by group, and by place within each.
  const std::vector<size_t>& order() const { return order_; }
  std::optional<size_t> previous(size_t row) const { return previous_[row]; }
  std::optional<size_t> next(size_t row) const { return next_[row]; }
  // From the place of the row before, or from 0.
  double steps(size_t row) const { return steps_[row]; }
  // The entry of `values` at the row before, or 0.
  double before(size_t row, const Numbers& values) const {
    return previous_[row] ? values[*previous_[row]] : 0;
  }

  bool has_distinct_places() const {
    return std::all_of(steps_.begin(), steps_.end(), [](double steps) { return steps >= 1; });
  }
  bool is_independent() const {
    return std::none_of(next_.begin(), next_.end(), [](auto next) { return next.has_value(); });
  }

 private:
  std::vector<size_t> order_;
  std::vector<std::optional<size_t>> previous_, next_;
  Numbers steps_;
};

}  // namespace ordlife
