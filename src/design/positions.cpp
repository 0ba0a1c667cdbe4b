#include "design/positions.h"

#include "design/turnbull.h"

namespace ordlife {
namespace {

// Turnbull's estimate, at the end of each cell that holds mass.
Positions interval_positions(const Units& units) {
  // Less than this share of the lightest row is what the search leaves in an empty cell.
  constexpr double kLeastMass = 1e-4;
  const double lightest =
      units.count.empty() ? 1 : *std::min_element(units.count.begin(), units.count.end());
  const double least_cumhaz = kLeastMass * lightest / units.total();
  Positions positions;
  double cumhaz = 0;
  for (const Cell& cell : turnbull(observations_of(units), kSameTime)) {
    cumhaz += cell.cumhaz;
    if (cumhaz == kInf) break;
    if (cell.cumhaz < least_cumhaz) continue;
    positions.x.push_back(cell.end);
    positions.log_survival.push_back(-cumhaz);
  }
  return positions;
}

}  // namespace

Positions midpoints(const Steps& steps) {
  Positions positions{steps.time, {}};
  double before = 1;
  for (double after : steps.survival) {
    positions.log_survival.push_back(std::log((before + after) / 2));
    before = after;
  }
  return positions;
}

Positions nonparametric_positions(const Units& units) {
  std::vector<Exposure> exposures;
  for (size_t i = 0; i < units.size; ++i) {
    if (!units.failed(i) && units.upper[i] < kInf) return interval_positions(units);
    exposures.push_back({units.entry_of(i), units.lower[i], units.failed(i), units.count_of(i)});
  }
  return midpoints(product_limit(std::move(exposures)));
}

}  // namespace ordlife
