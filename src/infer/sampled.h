#pragma once

#include <utility>

#include "infer/outskirts.h"

namespace ordlife {

// A posterior known by draws, weighted or not.
class Sampled : public Posterior {
 public:
  Sampled(Target& target, const Mode& mode, Cloud draws)
      : Posterior(target.distribution()), outskirts_(target, mode), draws_(std::move(draws)) {
    check_formula_over(target, draws_);
  }

  double moment(const Quantity& quantity, Moment moment) override {
    outskirts_.check(quantity, moment);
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
  Outskirts outskirts_;
  Cloud draws_;
};

}  // namespace ordlife
