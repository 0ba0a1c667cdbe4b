#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "math/random.h"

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

  // Draws that time for `count` units, and calls visit(time, units) for each that occurs. The
  // earliest unit shows the next time, and a binomial number of the others share it.
  template <class Visit>
  void draw_counts_beyond(double t, double count, Random& random, Visit&& visit) const {
    for (double remaining = after(t); count > 0;) {
      const double earliest = remaining * std::exp(-random.exponential() / count);
      const auto step =
          std::upper_bound(survival.begin(), survival.end(), earliest, std::greater<>());
      if (step == survival.end()) return visit(kInf, count);
      const double alike = 1 + random.binomial(count - 1, 1 - *step / earliest);
      visit(time[step - survival.begin()], alike);
      count -= alike;
      remaining = *step;
    }
  }
};

// `count` units that were at risk from `entry` until `exit`.
struct Exposure {
  double entry, exit;
  bool is_event;
  double count;
};

// Kaplan and Meier's estimate, with a step for each row of events, tied or not.
inline Steps product_limit(std::vector<Exposure> exposures) {
  std::vector<std::pair<double, double>> entries;
  double remaining = 0, waiting = 0;
  for (const Exposure& one : exposures) {
    remaining += one.count;
    if (one.entry == -kInf) continue;
    entries.emplace_back(one.entry, one.count);
    waiting += one.count;
  }
  std::sort(entries.begin(), entries.end());
  std::sort(exposures.begin(), exposures.end(), [](const Exposure& a, const Exposure& b) {
    return a.exit != b.exit ? a.exit < b.exit : a.is_event && !b.is_event;
  });
  Steps steps;
  double survival = 1;
  auto next = entries.begin();
  for (const Exposure& one : exposures) {
    for (; next != entries.end() && next->first < one.exit; ++next) waiting -= next->second;
    if (one.is_event) {
      survival *= 1 - one.count / std::max(remaining - waiting, one.count);
      steps.time.push_back(one.exit);
      steps.survival.push_back(survival);
    }
    remaining -= one.count;
  }
  return steps;
}

}  // namespace ordlife
