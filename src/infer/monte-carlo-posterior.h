#pragma once

#include <utility>

#include "infer/tail-check.h"

namespace ordlife {

// A posterior known by draws, weighted or not.
class MonteCarloPosterior : public Posterior {
 public:
  MonteCarloPosterior(ModelObjective& objective, const Mode& mode, Cloud draws)
      : Posterior(objective.distribution()),
        tail_check_(objective, mode),
        draws_(std::move(draws)) {
    check_formula_over(objective, draws_);
  }

  double moment(const Quantity& quantity, Moment moment) override {
    tail_check_.check(quantity, moment);
    return average(draws_, quantity, moment);
  }

  std::unique_ptr<Law> marginal(const Quantity& quantity) override {
    Numbers values(draws_.size), weights = draws_.log_weight;
    evaluate_scores(distribution_, quantity, draws_.columns(), draws_.size, values.data());
    for (double& score : values) score = std::isnan(score) ? -kInf : score;
    scores_to_values(transform_of(quantity, distribution_.family()), values);
    kernels().exp(weights.data(), weights.size(), weights.data());
    return std::make_unique<EmpiricalLaw>(std::move(values), weights);
  }

 private:
  TailCheck tail_check_;
  Cloud draws_;
};

}  // namespace ordlife
