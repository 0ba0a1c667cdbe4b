#include "design/residuals.h"

#include "design/rank-mixture.h"

namespace ordlife {
namespace {

// A part's times as cumulative hazards, which are reversed for lower records.
struct Levels {
  Levels(const Part& part, Distribution& distribution, const Vector& link)
      : rho(std::isnan(part.rho) ? link[distribution.family().size()] : part.rho) {
    const auto levels = [&](const Numbers& x) {
      Numbers level(x.size());
      distribution.evaluate(part.tail == Tail::Upper ? Function::LogSurvival : Function::LogCdf,
                            {x.data(), true}, shared_columns(link), x.size(), level.data());
      for (double& value : level) value = 0 - value;
      return level;
    };
    lower = levels(part.x);
    upper = levels(part.upper);
    entry = levels(part.entry);
  }

  double step(size_t i) const { return lower[i] - (i > 0 ? lower[i - 1] : 0); }

  double rho;
  Numbers lower, upper, entry;
};

// Rounding may leave a level below 0, and one beyond the support is not a number.
double valid_level(double level) { return std::isnan(level) ? kInf : std::max(0.0, level); }

void pool_ranks(const Part& part, Levels& levels, RankLaw& ranks) {
  const RankMixture mixture(part, levels.rho);
  if (mixture.is_balanced()) return;
  for (double& level : levels.lower) level = -mixture.log_survival(std::log(level), ranks);
}

}  // namespace

Numbers exponential_residuals(const Sample& sample, Distribution& distribution, const Vector& link,
                              RankLaw& ranks) {
  Numbers residuals;
  for (const Part& part : sample) {
    const Levels levels(part, distribution, link);
    double at_risk = part.units();
    for (size_t i = 0; i < part.size; ++i) {
      double residual = levels.lower[i];
      if (part.kind == Part::Records) {
        residual = part.k * levels.step(i);
      } else if (part.kind == Part::Progressive) {
        residual = at_risk * levels.step(i);
        at_risk -= 1 + part.removed[i];
      } else if (part.kind == Part::Rss) {
        residual =
            0 - ranks.log_survival(std::log(residual), part.rank[i], part.set_size[i], levels.rho);
        if (!part.failed(i)) residual += kLog2;
      } else if (part.kind == Part::Censored) {
        if (!part.failed(i)) residual = kLog2 - log_add(-residual, -levels.upper[i]);
        if (!levels.entry.empty()) residual -= levels.entry[i];
      }
      residuals.push_back(std::max(residual, 0.0));
    }
  }
  return residuals;
}

std::vector<Observation> exponential_observations(const Sample& sample, Distribution& distribution,
                                                  const Vector& link, RankLaw& ranks) {
  std::vector<Observation> observations;
  for (const Part& part : sample) {
    Levels levels(part, distribution, link);
    if (part.kind == Part::Rss) pool_ranks(part, levels, ranks);
    for (size_t i = 0; i < part.size; ++i) {
      const double lower =
          valid_level(part.kind == Part::Records ? part.k * levels.step(i) : levels.lower[i]);
      Observation seen{0, lower, lower};
      if (!part.failed(i)) {
        seen.upper = levels.upper.empty() ? kInf : std::max(lower, valid_level(levels.upper[i]));
      }
      if (!levels.entry.empty()) seen.entry = std::min(lower, valid_level(levels.entry[i]));
      observations.push_back(seen);
      if (part.kind == Part::Progressive && part.removed[i] > 0) {
        observations.push_back({0, lower, kInf, part.removed[i]});
      }
    }
  }
  return observations;
}

}  // namespace ordlife
