// The distribution of lifetimes under each pattern of covariates. It belongs to one thread.
#pragma once

#include <memory>
#include <vector>

#include "design/units.h"
#include "family/distribution.h"

namespace ordlife {

class FinitePopulation;
class QuantileTable;

class Population {
 public:
  // `distribution` is on the link scale. `shared` has its parameters, then the rho of a ranking.
  Population(Distribution& distribution, const Parameters& shared)
      : distribution_(&distribution), shared_(shared) {}
  // Every pattern has these values. Such a population only gives lifetimes: it has no family.
  explicit Population(std::shared_ptr<const FinitePopulation> finite)
      : finite_(std::move(finite)) {}

  // Gives a parameter a link for each pattern.
  void vary(int parameter, Numbers links) { varying_.push_back({parameter, std::move(links), {}}); }

  // Null for a distribution.
  const FinitePopulation* finite() const { return finite_.get(); }
  const Family& family() const { return distribution_->family(); }
  double rho() const { return finite_ ? 1 : shared_[family().size()]; }
  double lowest() const { return finite_ ? -kInf : family().lowest; }
  bool has_modes() const { return !finite_ && !family().modes.empty(); }

  // The cumulative hazard at a time, which may be infinite.
  double level_at(double time, int pattern);

  double evaluate(Function function, double x, int pattern) {
    Parameters link = shared_;
    for (const Varying& one : varying_) link[one.parameter] = one.by_pattern[pattern];
    return distribution_->evaluate(function, x, link);
  }

  // At each x[i], for pattern[i].
  void evaluate(Function function, const Numbers& x, const std::vector<int>& pattern,
                Numbers& out) {
    evaluate(*distribution_, function, x, pattern, out);
  }
  void evaluate_log_share(int mode, const Numbers& x, const std::vector<int>& pattern,
                          Numbers& out) {
    evaluate(distribution_->of_mode(mode), Function::LogShare, x, pattern, out);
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

  void evaluate(Distribution& distribution, Function function, const Numbers& x,
                const std::vector<int>& pattern, Numbers& out);

  Distribution* distribution_ = nullptr;
  std::shared_ptr<const FinitePopulation> finite_;
  Parameters shared_{};
  std::vector<Varying> varying_;
  std::shared_ptr<QuantileTable> upper_table_, lower_table_;
};

}  // namespace ordlife
