#include "family/factors.h"

#include "family/composition.h"
#include "family/scaling.h"

namespace ordlife {
namespace {

// The same family but for its formulas, which the caller gives. No factor moves an end.
Family outline_of(const Family& family) {
  Family result{family.name, family.parameters, family.lowest, family.highest,
                family.support_parameter};
  result.ends = family.ends;
  return result;
}

Family extended(const Family& family, const std::string& name) {
  Family result = outline_of(family);
  result.parameters.push_back({name, Domain::Real});
  return result;
}

Exprs own(const Exprs& parameters) { return {parameters.begin(), parameters.end() - 1}; }

bool is_exact(const HazardScaling& scaling, Distribution& distribution) {
  constexpr double kLogFactor = 0.7, kRounding = 1e-9;
  for (const Parameters& link : trial_links(distribution.family())) {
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
    const Curves at = curves_at(family, standard_time(x, p), own(p));
    return Curves{at, at.log_density - p.back(), at.log_hazard - p.back(),
                  at.log_reversed_hazard - p.back()};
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
  if (family.log_never_fails)
    result.log_never_fails = [=](const Exprs& p) { return family.log_never_fails(own(p)); };
  const auto wrap = [](const FamilyPtr& mode) { return with_time_factor(*mode); };
  result.modes = wrapped_modes(family, {wrap, own, standard_time});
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
  if (family.log_never_fails) {
    result.log_never_fails = [=](const Exprs& p) {
      return family.log_never_fails(own(p)) * exp(p.back());
    };
  }
  const auto wrap = [](const FamilyPtr& mode) { return with_hazard_factor(*mode); };
  result.modes = wrapped_modes(family, {wrap, own});
  return result;
}

Family with_log_odds(const Family& family, int parameter) {
  const auto natural = [=](Exprs p) {
    p[parameter] = family.parameters[parameter].domain.at_log_odds(p[parameter]);
    return p;
  };
  Family result = outline_of(family);
  result.parameters[parameter].domain = Domain::Real;
  result.curves = [=](Expr x, const Exprs& p) { return family.curves(x, natural(p)); };
  if (family.quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family.quantile(at, natural(p));
    };
  }
  if (family.log_never_fails)
    result.log_never_fails = [=](const Exprs& p) { return family.log_never_fails(natural(p)); };
  const auto wrap = [=](const FamilyPtr& mode) { return with_log_odds(*mode, parameter); };
  result.modes = wrapped_modes(family, {wrap, natural});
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
