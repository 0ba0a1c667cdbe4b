#include "family/factors.h"

namespace ordlife {
namespace {

// A formula's density is a derivative in x, so x must be an input while the curves are traced.
constexpr int kSpareInput = Graph::kMaxInputs - 1;

// The same family but for its formulas, which the caller gives.
Family extended(const Family& family, const std::string& name) {
  Family result{family.name, family.parameters, family.lowest, family.highest,
                family.support_parameter};
  result.parameters.push_back({name, Domain::Real});
  return result;
}

Exprs own(const Exprs& parameters) { return {parameters.begin(), parameters.end() - 1}; }

bool is_exact(const HazardScaling& scaling, Distribution& distribution) {
  constexpr Parameters kTrials[] = {{0.31, 0.62, 0.17, 0.48, 0.74, 0.23, 0.55, 0.39},
                                    {0.58, 0.21, 0.66, 0.13, 0.35, 0.71, 0.27, 0.44}};
  constexpr double kLogFactor = 0.7, kRounding = 1e-9;
  for (const Parameters& link : kTrials) {
    for (double level : {-2.0, -0.3, 0.9}) {
      const double x = distribution.evaluate(Function::QuantileAtLogCumhaz, level, link);
      const double moved =
          distribution.evaluate(Function::LogCumhaz, x, scaling.apply(link, kLogFactor));
      if (!(std::abs(moved - level - kLogFactor) < kRounding)) return false;
    }
  }
  return true;
}

}  // namespace

Family with_time_factor(const Family& family) {
  const auto standard_time = [is_positive = family.lowest >= 0](Expr x, const Exprs& p) {
    return is_positive ? exp(log(x) - p.back()) : x * exp(-p.back());
  };
  Family result = extended(family, "time");
  result.curves = [=](Expr x, const Exprs& p) {
    const Expr spare = x.graph().input(kSpareInput);
    const Curves at = family.curves(spare, own(p));
    Substitution moved(spare, standard_time(x, p));
    const Tails tails{moved(at.log_cdf), moved(at.log_survival), moved(at.log_cumhaz),
                      moved(at.log_reversed_cumhaz)};
    return Curves{tails, moved(at.log_density) - p.back(), moved(at.log_hazard) - p.back(),
                  moved(at.log_reversed_hazard) - p.back()};
  };
  if (family.quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family.quantile(at, own(p)) * exp(p.back());
    };
  }
  if (family.mean_residual_life) {
    result.mean_residual_life = [=](Expr x, const Exprs& p) {
      return family.mean_residual_life(x * exp(-p.back()), own(p)) * exp(p.back());
    };
  }
  return result;
}

Family with_hazard_factor(const Family& family) {
  Family result = extended(family, "hazard");
  result.curves = [=](Expr x, const Exprs& p) {
    const Curves at = family.curves(x, own(p));
    return curves_from_hazard(at.log_cumhaz + p.back(), at.log_hazard + p.back());
  };
  if (family.quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family.quantile(tails_from_log_cumhaz(at.log_cumhaz - p.back()), own(p));
    };
  }
  return result;
}

Family with_log_odds(const Family& family, int parameter) {
  const auto natural = [=](Exprs p) {
    p[parameter] = family.parameters[parameter].domain.at_log_odds(p[parameter]);
    return p;
  };
  Family result{family.name, family.parameters, family.lowest, family.highest,
                family.support_parameter};
  result.parameters[parameter].domain = Domain::Real;
  result.curves = [=](Expr x, const Exprs& p) { return family.curves(x, natural(p)); };
  if (family.quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family.quantile(at, natural(p));
    };
  }
  return result;
}

std::optional<HazardScaling> HazardScaling::of(Distribution& distribution) {
  const Family& family = distribution.family();
  std::vector<HazardScaling> candidates;
  for (int j = 0; j < family.size(); ++j) {
    for (double sign : {1.0, -1.0}) candidates.push_back({j, sign, j, 0});
  }
  for (int j = 0; j < family.size(); ++j) {
    for (int other = 0; other < family.size(); ++other) {
      if (other == j || family.parameters[other].domain != Domain::Positive) continue;
      for (double sign : {1.0, -1.0}) {
        for (double power : {1.0, -1.0}) candidates.push_back({j, sign, other, power});
      }
    }
  }
  for (const HazardScaling& candidate : candidates) {
    const bool is_free_to_move = family.parameters[candidate.parameter].domain != Domain::Bounded;
    if (is_free_to_move && is_exact(candidate, distribution)) return candidate;
  }
  return std::nullopt;
}

}  // namespace ordlife
