#include "model/row-terms.h"

#include "design/ranking-table.h"
#include "design/ranking.h"
#include "family/distribution.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

// From the nearer tail. Across a very narrow interval that difference cancels, and the density
// times the width is the more exact.
Expr log_probability_between(const Curves& lower, const Curves& upper, Expr width) {
  constexpr double kNarrow = 1e-5;
  const Expr side = lower.log_cdf - lower.log_survival;
  const Expr larger = if_negative(side, upper.log_cdf, lower.log_survival);
  const Expr gap = if_negative(side, lower.log_cdf, upper.log_survival) - larger;
  return if_negative(-kNarrow - gap, log(width) + (lower.log_density + upper.log_density) / 2,
                     larger + log1mexp(gap));
}

Expr log_share_of_mode(const Family& family, Expr x, Expr mode, const Exprs& parameters) {
  Expr log_share = family.modes.front().log_share(x, parameters);
  for (size_t i = 1; i < family.modes.size(); ++i) {
    log_share = if_negative(mode - static_cast<double>(i), log_share,
                            family.modes[i].log_share(x, parameters));
  }
  return log_share;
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
    case kImperfect:
      return {log_judged_rank(at, data(1), data(2), rho)};
    default:
      return {log_judged_survival(at, data(1), data(2), rho)};
  }
}

}  // namespace ordlife
