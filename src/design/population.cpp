#include "design/population.h"

#include "family/quantile-table.h"

namespace ordlife {
namespace {

Function quantile_of(Tail tail) {
  return tail == Tail::Upper ? Function::QuantileAtLogCumhaz
                             : Function::QuantileAtLogReversedCumhaz;
}

}  // namespace

void Population::to_lifetimes(Tail tail, Numbers& levels, Units& units) {
  units.size = levels.size();
  if (const auto& table = tail == Tail::Upper ? upper_table_ : lower_table_)
    return table->look_up(levels, units.lower);
  kernels().log(levels.data(), levels.size(), levels.data());
  evaluate(quantile_of(tail), levels, units.pattern, units.lower);
}

void Population::tabulate_quantiles() {
  if (!varying_.empty()) return;
  upper_table_ = std::make_shared<QuantileTable>(distribution_, quantile_of(Tail::Upper), shared_);
  lower_table_ = std::make_shared<QuantileTable>(distribution_, quantile_of(Tail::Lower), shared_);
}

}  // namespace ordlife
