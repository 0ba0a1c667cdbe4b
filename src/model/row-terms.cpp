#include "model/row-terms.h"

#include "design/double-ranking.h"
#include "design/ranking-table.h"
#include "design/ranking.h"
#include "family/distribution.h"
#include "family/traced-quantile.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

// Two logs that differ by less than this leave few digits in their difference.
constexpr double kNarrow = 1e-5;

// From the nearer tail. Across a very narrow interval that difference cancels, and the density
// times the width is the more exact.
Expr log_probability_between(const Curves& lower, const Curves& upper, Expr width) {
  const Expr side = lower.log_cdf - lower.log_survival;
  const Expr larger = if_negative(side, upper.log_cdf, lower.log_survival);
  const Expr gap = if_negative(side, lower.log_cdf, upper.log_survival) - larger;
  return if_negative(-kNarrow - gap, log(width) + (lower.log_density + upper.log_density) / 2,
                     larger + log1mexp(gap));
}

// The log of the cumulative hazard for upper records, and of the reversed one for lower.
Expr log_record_level(const Curves& at, Expr sign) {
  return if_negative(sign, at.log_reversed_cumhaz, at.log_cumhaz);
}

// The log of its growth between two records. Over a very short way it is the hazard times the way.
Expr log_record_gap(const Curves& earlier, const Curves& later, Expr rise, Expr sign) {
  const Expr log_hazards =
      if_negative(sign, earlier.log_reversed_hazard + later.log_reversed_hazard,
                  earlier.log_hazard + later.log_hazard);
  const Expr larger = log_record_level(later, sign);
  const Expr gap = log_record_level(earlier, sign) - larger;
  return if_negative(-kNarrow - gap, log(sign * rise) + log_hazards / 2, larger + log1mexp(gap));
}

Expr log_share_of_mode(const Family& family, Expr x, Expr mode, const Exprs& parameters) {
  Expr log_share = family.modes.front().log_share(x, parameters);
  for (size_t i = 1; i < family.modes.size(); ++i) {
    log_share = if_negative(mode - static_cast<double>(i), log_share,
                            family.modes[i].log_share(x, parameters));
  }
  return log_share;
}

// Minus each Divergence of a probability G from its position p. The first is (G - p)^2. Anderson
// and Darling's is the sum of the two tails': 2 [p log(p / G) - p + G] on the left, and its mirror
// image.
Exprs divergences(const Tails& at, Expr p) {
  const Expr difference = exp(at.log_cdf) - p;
  const Expr left = 2 * p * (at.log_cdf - log(p));
  const Expr right = 2 * (1 - p) * (at.log_survival - log1p(-p));
  return {-square(difference), left + right, right + 2 * difference, left - 2 * difference};
}

}  // namespace

Exprs row_terms(Graph& graph, const Family& family, Form form, bool quick, RankingTable* table) {
  const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
  const auto data = [&](int column) { return graph.input(kFirstDataInput + column); };
  Curves at = family.curves(data(0), parameters);
  if (quick) at = curves_from_plain_hazard(family.quick_cumhaz(data(0), parameters), at.log_hazard);
  const Expr rho = if_negative(data(3), graph.input(family.size()), data(3));
  if (table != nullptr) return {table->term(at, data(1), data(2), rho, data(3))};
  switch (form) {
    case kPoint:
      return {at.log_density, at.log_hazard, at.log_reversed_hazard, at.log_cdf, at.log_survival};
    case kAtLowest:
      return {log_density_at_lowest(family, data(0), data(1), parameters)};
    case kInterval:
      return {log_probability_between(at, family.curves(data(1), parameters), data(1) - data(0))};
    case kMode:
      return {log_share_of_mode(family, data(0), data(1), parameters)};
    case kRankedCensored:
      return {log_rank_survival(at.log_cdf - at.log_survival, data(1), data(2))};
    case kCensoredInSet: {
      const Expr log_between =
          log_probability_between(family.curves(data(1), parameters), at, data(0) - data(1));
      return {log_rank_survival(log_between - at.log_survival, data(2), data(3))};
    }
    case kDoubleRanked:
      return {log_rank_polynomial(at, data(1))};
    case kRecordLevel:
      return {log_record_level(at, data(1))};
    case kRecordGap:
      return {log_record_gap(family.curves(data(1), parameters), at, data(0) - data(1), data(2))};
    case kPosition:
      return divergences(at, data(1));
    case kQuantile:
      return {-square((data(0) - traced_quantile(family, data(2))) / data(1))};
    case kImperfect:
      return {log_judged_rank(at, data(1), data(2), rho)};
    default:
      return {log_judged_survival(at, data(1), data(2), rho)};
  }
}

}  // namespace ordlife
