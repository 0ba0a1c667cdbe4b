// A family with a threshold: F(x) = G(x - threshold).
#include "family/composition.h"
#include "family/ends.h"
#include "family/guess.h"

namespace ordlife {
namespace {

struct Shift final : Composition {
  using Composition::Composition;

  // The support starts below the first time, by a random multiple of the times' spread.
  Parameters guess(Guesser& guesser, const Numbers& times) const override {
    constexpr double kTypicalLogGap = -2, kSpreadOfLogGap = 1.5;
    const Family& inner = *components[0].family;
    const double gap =
        spread_of(times) * std::exp(kTypicalLogGap + kSpreadOfLogGap * guesser.random().normal());
    const double threshold = inner.lowest > -kInf ? times.front() - gap - inner.lowest : 0;
    Numbers shifted = times;
    for (double& time : shifted) time -= threshold;
    Parameters link = guesser.guess(inner, shifted);
    link[first_own] = threshold;
    return link;
  }
};

}  // namespace

Family shifted_family(const FamilyPtr& family) {
  const auto shift = std::make_shared<const Shift>(std::vector{family});
  const Component inner = shift->components[0];
  const int threshold = shift->first_own;

  Family result{"shifted " + family->name, family->parameters, -kInf, kInf};
  result.parameters.push_back({"threshold", Domain::Real});
  result.regression_parameter = family->regression_parameter;
  result.composition = shift;

  const auto age = [=](Expr x, const Exprs& p) { return x - p[threshold]; };
  result.curves = [=](Expr x, const Exprs& p) {
    const Family whole_line{"", {}, -kInf, kInf};
    return curves_within(whole_line, *family, age(x, p), inner.own(p));
  };
  result.ends = [=](const Exprs& p) {
    const Ends own = ends_of(*family, inner.own(p));
    const auto moved = [&](Expr end) {
      return end.is(-kInf) || end.is(kInf) ? end : end + p[threshold];
    };
    return Ends{moved(own.lowest), moved(own.highest)};
  };
  if (family->quantile) {
    result.quantile = [=](const Tails& at, const Exprs& p) {
      return family->quantile(at, inner.own(p)) + p[threshold];
    };
  }
  const auto own = [=](const Exprs& p) { return inner.own(p); };
  if (family->log_never_fails)
    result.log_never_fails = [=](const Exprs& p) { return family->log_never_fails(own(p)); };
  result.modes = wrapped_modes(*family, {shifted_family, own, age});
  return result;
}

}  // namespace ordlife
