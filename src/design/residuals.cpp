#include "design/residuals.h"

namespace ordlife {
namespace {

Levels levels_of(const Part& part, Population& population) {
  const Function tail =
      part.scheme->tail() == Tail::Upper ? Function::LogSurvival : Function::LogCdf;
  const auto levels = [&](const Numbers& x) {
    Numbers level;
    population.evaluate(tail, x, part.units.pattern, level);
    for (double& value : level) value = 0 - value;
    return level;
  };
  return {levels(part.units.lower), levels(part.units.upper), levels(part.units.entry),
          population.rho()};
}

}  // namespace

Numbers exponential_residuals(const Sample& sample, Population& population, RankLaw& ranks) {
  Numbers residuals;
  for (const Part& part : sample) {
    for (double residual : part.scheme->residuals(part.units, levels_of(part, population), ranks)) {
      residuals.push_back(std::max(residual, 0.0));
    }
  }
  return residuals;
}

std::vector<Observation> exponential_observations(const Sample& sample, Population& population,
                                                  RankLaw& ranks) {
  std::vector<Observation> observations;
  for (const Part& part : sample) {
    const std::vector<Observation> own =
        part.scheme->observations(part.units, levels_of(part, population), ranks);
    observations.insert(observations.end(), own.begin(), own.end());
  }
  return observations;
}

Positions residual_positions(const Sample& sample, Population& population) {
  RankLaw ranks;
  Units units;
  for (const Observation& seen : exponential_observations(sample, population, ranks)) {
    units.entry.push_back(seen.entry > 0 ? seen.entry : -kInf);
    units.lower.push_back(seen.lower);
    units.upper.push_back(seen.upper);
    units.count.push_back(seen.count);
  }
  units.size = units.lower.size();
  return nonparametric_positions(units);
}

}  // namespace ordlife
