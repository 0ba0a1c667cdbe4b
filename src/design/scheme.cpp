#include "design/scheme.h"

#include "design/pooled-sample.h"
#include "design/rows.h"

namespace ordlife {

std::optional<double> Fields::number(const char* name) const {
  const Numbers values = numbers(name);
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

void Fields::refuse(const char* name) {
  throw Error(Cause::Input, std::string("An object is damaged: its `") + name +
                                "` is missing or does not fit. Make it again.");
}

double Fields::required(const char* name) const { return column(name, 1)[0]; }

Numbers Fields::column(const char* name, size_t size) const {
  Numbers values = numbers(name);
  if (values.size() != size) refuse(name);
  return values;
}

Numbers Fields::optional_column(const char* name, size_t size) const {
  Numbers values = numbers(name);
  if (!values.empty() && values.size() != size) refuse(name);
  return values;
}

Units Fields::units(const char* name, const char* size_name) const {
  Units units;
  units.lower = numbers(name);
  units.size = units.lower.size();
  if (units.size == 0 && size_name != nullptr) {
    const double size = required(size_name);
    if (!(size >= 1 && size <= kMostDrawnRows)) refuse(size_name);
    units.size = static_cast<size_t>(size);
  }
  units.count = optional_column("count", units.size);
  return units;
}

void Scheme::add_rows(const Units& units, Rows& rows) const {
  if (units.upper.empty()) return rows.add_failures(units);
  for (size_t i = 0; i < units.size; ++i) {
    rows.select(units, i);
    rows.add_between(units.lower[i], units.upper[i]);
  }
  for (size_t i = 0; i < units.entry.size(); ++i) {
    rows.select(units, i);
    rows.add_entry(units.entry[i]);
  }
}

void Scheme::pool(const Units& units, PooledSample& pooled) const {
  for (size_t i = 0; i < units.size; ++i)
    pooled.add({units.entry_of(i), units.lower[i], units.upper_of(i), units.count_of(i)});
}

Numbers Scheme::residuals(const Units& units, const Levels& levels, RankLaw& /*ranks*/) const {
  Numbers residuals = levels.lower;
  for (size_t i = 0; i < units.size; ++i) {
    if (!units.failed(i)) residuals[i] = kLog2 - log_add(-levels.lower[i], -levels.upper[i]);
    if (!levels.entry.empty()) residuals[i] -= levels.entry[i];
  }
  return residuals;
}

std::vector<Observation> Scheme::observations(const Units& units, const Levels& levels,
                                              RankLaw& /*ranks*/) const {
  std::vector<Observation> observations;
  for (size_t i = 0; i < units.size; ++i) {
    const double lower = valid_level(levels.lower[i]);
    const double upper = units.failed(i) ? lower : std::max(lower, valid_level(levels.upper[i]));
    const double entry = levels.entry.empty() ? 0 : std::min(lower, valid_level(levels.entry[i]));
    observations.push_back({entry, lower, upper, units.count_of(i)});
  }
  return observations;
}

Positions Scheme::positions(const Units& units, double /*rho*/) const {
  return nonparametric_positions(units);
}

void Scheme::add_information(size_t /*size*/, InformationIntegrals& /*integrals*/) const {
  throw Error(Cause::Input, "This design has no expected information. Use `run_study()`.");
}

void draw_independent_levels(const Units& units, Population& population, Random& random,
                             Numbers& levels) {
  if (!units.entry.empty()) {
    population.evaluate(Function::LogSurvival, units.entry, units.pattern, levels);
    for (double& level : levels) level = random.exponential() - level;
    return;
  }
  levels.resize(units.size);
  random.fill_uniform(levels.data(), units.size);
  kernels().log(levels.data(), units.size, levels.data());
  for (double& level : levels) level = -level;
}

double draw_rank_level(double r, double m, Random& random) {
  if (r == 1) return random.exponential() / m;
  const double below = random.gamma(r);
  return std::log1p(below / random.gamma(m - r + 1));
}

void refuse_counted_series(const Units& units) {
  if (units.count.empty()) return;
  throw Error(Cause::Input,
              "Records and progressive tests with `weights` cannot be redrawn, nor can units from "
              "one set. Give each series, test or set rows of its own.");
}

}  // namespace ordlife
