// A family in which a share of the units never fails: F(x) = (1 - cured) G(x).
#include "family/composition.h"
#include "family/guess.h"
#include "family/sums.h"

namespace ordlife {
namespace {

struct Cure final : Composition {
  using Composition::Composition;

  Parameters guess(Guesser& guesser, const Numbers& times) const override {
    constexpr double kSpreadOfLogOdds = 2;
    Parameters link = guesser.guess(*components[0].family, times);
    link[first_own] = logistic(kSpreadOfLogOdds * guesser.random().normal());
    return link;
  }
};

// The tails of the units that can fail, where those of all are `at`.
Tails tails_of_uncured(const Tails& at, Expr cured) {
  const Expr log_uncured = log1p(-cured);
  const Expr log_survival = at.log_survival + log1mexp(log(cured) - at.log_survival);
  return tails_from_sums(at.log_cdf - log_uncured, log_survival - log_uncured);
}

}  // namespace

Family cured_family(const FamilyPtr& family) {
  const auto cure = std::make_shared<const Cure>(std::vector{family});
  const Component inner = cure->components[0];
  const int cured = cure->first_own;

  // A unit may be seen to outlive the top of the inner support.
  Family result{"cured " + family->name, family->parameters, family->lowest, kInf};
  result.parameters.push_back({"cured", Domain::Bounded, true});
  result.regression_parameter = family->regression_parameter;
  result.composition = cure;

  result.curves = [=, outline = result](Expr x, const Exprs& p) {
    const Curves at = curves_within(outline, *family, x, inner.own(p));
    const Expr log_uncured = log1p(-p[cured]);
    const Expr log_survival = log_sum(log(p[cured]), log_uncured + at.log_survival);
    return curves_from_density(log_uncured + log_density_or_none(at),
                               tails_from_sums(log_uncured + at.log_cdf, log_survival));
  };
  const auto own = [=](const Exprs& p) { return inner.own(p); };
  if (family->ends || family->highest < kInf)
    result.ends = [=](const Exprs& p) { return ends_of(*family, own(p)); };
  if (family->quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family->quantile(tails_of_uncured(at, p[cured]), own(p));
    };
  }
  result.log_never_fails = [=](const Exprs& p) {
    if (!family->log_never_fails) return log(p[cured]);
    return log_sum(log(p[cured]), log1p(-p[cured]) + family->log_never_fails(own(p)));
  };
  result.modes = wrapped_modes(*family, {cured_family, own});
  return result;
}

}  // namespace ordlife
