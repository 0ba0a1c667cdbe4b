// A system that fails with the first of independent modes: H(x) is the sum of their H_i(x).
#include "family/composition.h"
#include "family/guess.h"
#include "family/sums.h"

namespace ordlife {
namespace {

struct Series final : Composition {
  // Where the modes are not seen, the first of like ones is that of the earliest failures.
  explicit Series(const std::vector<FamilyPtr>& families) : Composition(families) {
    ordering_probability = 1e-3;
  }

  // Each mode starts on a stretch of the times.
  Parameters guess(Guesser& guesser, const Numbers& times) const override {
    const std::vector<TimeSlice> stretches =
        guesser.share_out(times, static_cast<int>(components.size()));
    Parameters link{};
    for (size_t i = 0; i < components.size(); ++i)
      components[i].place(guesser.guess_outliving(*components[i].family, stretches[i].times, times),
                          link);
    return link;
  }
};

Curves series_curves(const Family& outline, const Series& series, Expr x, const Exprs& p) {
  std::optional<Expr> log_cumhaz, log_hazard;
  for (const Component& component : series.components) {
    const Curves at = curves_within(outline, *component.family, x, component.own(p));
    log_cumhaz = log_cumhaz ? log_sum(*log_cumhaz, at.log_cumhaz) : at.log_cumhaz;
    log_hazard = log_hazard ? log_sum(*log_hazard, at.log_hazard) : at.log_hazard;
  }
  return curves_from_hazard(log_cumhaz.value_or(x), log_hazard.value_or(x));
}

// The lifetime that a unit would have if it could fail in this way alone. It has the parameters of
// the whole.
Family one_mode(const Family& outline, const Component& component) {
  const Family& family = *component.family;
  Family alone{family.name, outline.parameters, family.lowest, family.highest};
  alone.curves = [component](Expr x, const Exprs& p) {
    return component.family->curves(x, component.own(p));
  };
  if (family.ends)
    alone.ends = [component](const Exprs& p) { return component.family->ends(component.own(p)); };
  if (family.quantile) {
    alone.quantile = [component](const Tails& at, const Exprs& p) {
      return component.family->quantile(at, component.own(p));
    };
  }
  if (family.log_never_fails) {
    alone.log_never_fails = [component](const Exprs& p) {
      return component.family->log_never_fails(component.own(p));
    };
  }
  return alone;
}

}  // namespace

Family series_family(const std::vector<FamilyPtr>& families,
                     const std::vector<std::string>& labels) {
  const auto series = std::make_shared<const Series>(families);
  Family result;
  bool has_survivors = true;
  for (size_t i = 0; i < families.size(); ++i) {
    result.name += (i > 0 ? "-" : "") + families[i]->name;
    for (Parameter parameter : families[i]->parameters) {
      parameter.name = labels.empty() ? parameter.name + std::to_string(i + 1)
                                      : labels[i] + "." + parameter.name;
      result.parameters.push_back(parameter);
    }
    has_survivors = has_survivors && families[i]->log_never_fails;
  }
  result.name += " series";
  result.composition = series;
  join_supports(result, series->components, true);

  const Family outline = result;
  result.curves = [=](Expr x, const Exprs& p) { return series_curves(outline, *series, x, p); };
  if (has_survivors) {
    result.log_never_fails = [series](const Exprs& p) {
      Expr total = p[0].constant(0);
      for (const Component& component : series->components)
        total = total + component.family->log_never_fails(component.own(p));
      return total;
    };
  }
  for (size_t i = 0; i < labels.size(); ++i) {
    const Component& component = series->components[i];
    const auto log_share = [=](Expr x, const Exprs& p) {
      return curves_within(outline, *component.family, x, component.own(p)).log_hazard -
             series_curves(outline, *series, x, p).log_hazard;
    };
    result.modes.push_back(
        {labels[i], std::make_shared<const Family>(one_mode(outline, component)), log_share});
  }
  return result;
}

}  // namespace ordlife
