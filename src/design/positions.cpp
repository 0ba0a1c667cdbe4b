#include "design/positions.h"

#include "design/product-limit.h"
#include "design/rank-mixture.h"
#include "design/turnbull.h"
#include "math/roots.h"
#include "math/threads.h"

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

// The parent's survival, from that of the pooled units.
Positions ranked(const Part& part, double rho) {
  Positions positions = right_censored(part);
  const RankMixture mixture(part, rho);
  if (mixture.is_balanced()) return positions;
  RankLaw law;
  double log_cumhaz = 0;
  for (double& log_survival : positions.log_survival) {
    check_interrupt();
    const auto excess = [&](double level) {
      return std::exp(log_survival) - std::exp(mixture.log_survival(level, law));
    };
    log_cumhaz = solve_rising(excess, log_cumhaz, 0.1, 100, 1e-9).value_or(kInf);
    log_survival = -std::exp(log_cumhaz);
  }
  return positions;
}

// Turnbull's estimate, at the end of each cell that holds mass.
Positions interval_censored(const Part& part) {
  // Less than this share of one unit is what the search leaves in an empty cell.
  constexpr double kLeastMass = 1e-4;
  Positions positions;
  double cumhaz = 0;
  for (const Cell& cell : turnbull(observations_of(part), kSameTime)) {
    cumhaz += cell.cumhaz;
    if (cumhaz == kInf) break;
    if (cell.cumhaz * static_cast<double>(part.size) < kLeastMass) continue;
    positions.x.push_back(cell.end);
    positions.log_survival.push_back(-cumhaz);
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
