// The distribution of lifetimes under each pattern of covariates. It belongs to one thread.
#pragma once

#include <memory>
#include <vector>

#include "design/units.h"
#include "family/distribution.h"

namespace ordlife {

class QuantileTable;

class Population {
 public:
  // `distribution` is on the link scale. `shared` has its parameters, then the rho of a ranking.
  Population(Distribution& distribution, const Parameters& shared)
      : distribution_(distribution), shared_(shared) {}

  // Gives a parameter a link for each pattern.
  void vary(int parameter, Numbers links) { varying_.push_back({parameter, std::move(links), {}}); }

  const Family& family() const { return distribution_.family(); }
  double rho() const { return shared_[family().size()]; }

  double evaluate(Function function, double x, int pattern) {
    Parameters link = shared_;
    for (const Varying& one : varying_) link[one.parameter] = one.by_pattern[pattern];
    return distribution_.evaluate(function, x, link);
  }

  // At each x[i], for pattern[i].
  void evaluate(Function function, const Numbers& x, const std::vector<int>& pattern,
                Numbers& out) {
    ParameterColumns link = shared_columns(shared_);
    for (Varying& one : varying_) {
      one.by_row.resize(x.size());
      for (size_t i = 0; i < x.size(); ++i) one.by_row[i] = one.by_pattern[pattern[i]];
      link[one.parameter] = {one.by_row.data(), true};
    }
    out.resize(x.size());
    distribution_.evaluate(function, {x.data(), true}, link, x.size(), out.data());
  }

  // Sets the lifetimes of `units` to where the cumulative hazard of `tail` reaches each of
  // `levels`, which it uses up.
  void to_lifetimes(Tail tail, Numbers& levels, Units& units);

  // For very many draws: from now on lifetimes may be interpolated, to within rounding error.
  void tabulate_quantiles();

 private:
  struct Varying {
    int parameter;
    Numbers by_pattern;
    Numbers by_row;
  };

  Distribution& distribution_;
  Parameters shared_;
  std::vector<Varying> varying_;
  std::shared_ptr<QuantileTable> upper_table_, lower_table_;
};

}  // namespace ordlife
