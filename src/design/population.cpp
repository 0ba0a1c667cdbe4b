#include "design/population.h"

#include "design/finite-population.h"
#include "family/quantile-table.h"

namespace ordlife {
namespace {

Function quantile_of(Tail tail) {
  return tail == Tail::Upper ? Function::QuantileAtLogCumhaz
                             : Function::QuantileAtLogReversedCumhaz;
}

}  // namespace

void Population::evaluate(Distribution& distribution, Function function, const Numbers& x,
                          const std::vector<int>& pattern, Numbers& out) {
  ParameterColumns link = shared_columns(shared_);
  for (Varying& one : varying_) {
    one.by_row.resize(x.size());
    for (size_t i = 0; i < x.size(); ++i) one.by_row[i] = one.by_pattern[pattern[i]];
    link[one.parameter] = {one.by_row.data(), true};
  }
  out.resize(x.size());
  distribution.evaluate(function, {x.data(), true}, link, x.size(), out.data());
}

double Population::level_at(double time, int pattern) {
  if (std::isinf(time)) return time > 0 ? kInf : 0;
  return -(finite_ ? finite_->log_survival(time) : evaluate(Function::LogSurvival, time, pattern));
}

void Population::to_lifetimes(Tail tail, Numbers& levels, Units& units) {
  units.size = levels.size();
  if (finite_) {
    units.lower.clear();
    for (double level : levels) units.lower.push_back(finite_->value_at(tail, level));
    return;
  }
  if (const auto& table = tail == Tail::Upper ? upper_table_ : lower_table_)
    return table->look_up(levels, units.lower);
  kernels().log(levels.data(), levels.size(), levels.data());
  evaluate(quantile_of(tail), levels, units.pattern, units.lower);
}

void Population::tabulate_quantiles() {
  if (finite_ || !varying_.empty()) return;
  upper_table_ = std::make_shared<QuantileTable>(*distribution_, quantile_of(Tail::Upper), shared_);
  lower_table_ = std::make_shared<QuantileTable>(*distribution_, quantile_of(Tail::Lower), shared_);
}

}  // namespace ordlife
