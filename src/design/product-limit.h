#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "math/constants.h"

namespace ordlife {

// A step function that falls from 1.
struct Steps {
  Numbers time;
  Numbers survival;  // just after each time

  double after(double t) const {
    const auto passed = std::upper_bound(time.begin(), time.end(), t) - time.begin();
    return passed == 0 ? 1 : survival[passed - 1];
  }

  // The time by which all but `share` of those that outlast t have gone, or infinity.
  double time_beyond(double t, double share) const {
    const auto step =
        std::upper_bound(survival.begin(), survival.end(), after(t) * share, std::greater<>());
    return step == survival.end() ? kInf : time[step - survival.begin()];
  }
};

// Kaplan and Meier's estimate, with a step for each event, tied or not. Unit i is at risk from
// entry[i], if there are entries, until exit[i].
inline Steps product_limit(const Numbers& exit, const std::vector<bool>& is_event, Numbers entry) {
  std::vector<size_t> order(exit.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return exit[a] != exit[b] ? exit[a] < exit[b] : is_event[a] && !is_event[b];
  });
  std::sort(entry.begin(), entry.end());
  Steps steps;
  double survival = 1;
  for (size_t gone = 0; gone < order.size(); ++gone) {
    if (!is_event[order[gone]]) continue;
    const double time = exit[order[gone]];
    const auto waiting = entry.end() - std::lower_bound(entry.begin(), entry.end(), time);
    const double at_risk = static_cast<double>(order.size() - gone) - static_cast<double>(waiting);
    survival *= 1 - 1 / std::max(at_risk, 1.0);
    steps.time.push_back(time);
    steps.survival.push_back(survival);
  }
  return steps;
}

}  // namespace ordlife
