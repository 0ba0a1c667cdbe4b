#include "model/positions.h"

#include <map>

#include "math/roots.h"
#include "math/threads.h"
#include "model/product-limit.h"
#include "model/rank-law.h"

namespace ordlife {
namespace {

// The middle of each step: (i - 1/2) / n for a complete sample.
Positions midpoints(const Steps& steps) {
  Positions positions{steps.time, {}};
  double before = 1;
  for (double after : steps.survival) {
    positions.log_survival.push_back(std::log((before + after) / 2));
    before = after;
  }
  return positions;
}

Positions right_censored(const Part& part) {
  std::vector<bool> failed(part.size);
  for (size_t i = 0; i < part.size; ++i) failed[i] = part.failed(i);
  return midpoints(product_limit(part.x, failed, part.entry));
}

// The expected log of each record's level; with times, the estimate of Samaniego and Whitaker.
Positions records(const Part& part) {
  Positions positions{part.x, Numbers(part.size)};
  const bool upper = part.tail == Tail::Upper;
  double log_inner = 0;
  for (size_t j = part.size; j > 0; --j) {
    double log_outer = -std::exp(log_gamma_derivative(static_cast<double>(j), 1)) / part.k;
    if (!part.times.empty()) {
      const double last = std::isnan(part.series) ? part.times.back() : part.series;
      const double seen = j < part.size ? part.times[j] - 1 : last;
      log_outer = log1mexp(log_inner + std::log1p(-0.5 / seen));
      log_inner += std::log1p(-1 / seen);
    }
    positions.log_survival[j - 1] = upper ? log_outer : log1mexp(log_outer);
  }
  return positions;
}

Positions progressive(const Part& part) {
  Steps steps{part.x, {}};
  double at_risk = part.units(), survival = 1;
  for (double removed : part.removed) {
    steps.survival.push_back(survival *= 1 - 1 / at_risk);
    at_risk -= 1 + removed;
  }
  return midpoints(steps);
}

// Pooled, the units follow the mixture of their ranks' laws. A balanced mixture is the parent law.
Positions ranked(const Part& part, double rho) {
  Positions positions = right_censored(part);
  std::map<std::pair<double, double>, double> counts;
  for (size_t i = 0; i < part.size; ++i) ++counts[{part.set_size[i], part.rank[i]}];
  const bool balanced = std::all_of(counts.begin(), counts.end(), [&](const auto& entry) {
    const auto [m, r] = entry.first;
    const auto next = counts.find({m, r < m ? r + 1 : 1});
    return next != counts.end() && next->second == entry.second;
  });
  if (balanced) return positions;
  RankLaw law;
  double log_cumhaz = 0;
  for (double& log_survival : positions.log_survival) {
    check_interrupt();
    const auto excess = [&](double level) {
      double sum = 0;
      for (const auto& [set, count] : counts) {
        sum += count * std::exp(law.log_survival(level, set.second, set.first, rho));
      }
      return std::exp(log_survival) - sum / static_cast<double>(part.size);
    };
    log_cumhaz = solve_rising(excess, log_cumhaz, 0.1, 100, 1e-9).value_or(kInf);
    log_survival = -std::exp(log_cumhaz);
  }
  return positions;
}

// Turnbull's self-consistent estimate, with each cell's mass at an upper bound.
Positions interval_censored(const Part& part) {
  Numbers cells = part.upper;
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  const auto above = [&](double x) {
    return static_cast<size_t>(std::upper_bound(cells.begin(), cells.end(), x) - cells.begin());
  };
  std::vector<std::array<size_t, 3>> spans;  // the first cell, the end, the first after entry
  for (size_t i = 0; i < part.size; ++i) {
    spans.push_back({above(part.x[i]) - (part.failed(i) ? 1 : 0), above(part.upper[i]),
                     part.entry.empty() ? 0 : above(part.entry[i])});
  }
  Numbers below(cells.size() + 1), change(cells.size() + 1);
  for (size_t c = 0; c < below.size(); ++c) {
    below[c] = static_cast<double>(c) / static_cast<double>(cells.size());
  }
  for (int iteration = 0; iteration < 500; ++iteration) {
    check_interrupt();
    std::fill(change.begin(), change.end(), 0);
    const auto share = [&](size_t first, size_t end, double mass) {
      change[first] += 1 / mass;
      change[end] -= 1 / mass;
    };
    for (const auto& [first, end, entered] : spans) {
      share(first, end, below[end] - below[first]);
      if (entered > 0) share(0, entered, 1 - below[entered]);
    }
    double factor = 0, previous = 0;
    for (size_t c = 0; c < cells.size(); ++c) {
      const double mass = below[c + 1] - previous;
      previous = below[c + 1];
      below[c + 1] = below[c] + mass * (factor += change[c]);
    }
    for (double& value : below) value /= below.back();
  }
  Positions positions;
  for (size_t c = 0; c + 1 < cells.size(); ++c) {
    if (below[c + 1] - below[c] < 0.01 / static_cast<double>(part.size)) continue;
    positions.x.push_back(cells[c]);
    positions.log_survival.push_back(std::log1p(-below[c + 1]));
  }
  return positions;
}

}  // namespace

Positions plotting_positions(const Part& part, double rho) {
  if (part.kind == Part::Records) return records(part);
  if (part.kind == Part::Progressive) return progressive(part);
  if (part.kind == Part::Rss) return ranked(part, std::isnan(part.rho) ? rho : part.rho);
  for (size_t i = 0; i < part.upper.size(); ++i) {
    if (!part.failed(i) && part.upper[i] < kInf) return interval_censored(part);
  }
  return right_censored(part);
}

}  // namespace ordlife
