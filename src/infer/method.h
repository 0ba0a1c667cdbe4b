// A method of estimation with all its settings, and one thread's means of applying it. Single fits
// and studies both come through here.
#pragma once

#include <memory>

#include "infer/ebayes.h"
#include "infer/frequentist.h"
#include "montecarlo/mcmc.h"

namespace ordlife {

struct Method {
  enum Kind : std::uint8_t { Known, Mle, Quadrature, Mcmc, Lindley, Importance, EBayes };
  Kind kind = Mle;
  Accuracy accuracy = Accuracy::Full;
  ChainPlan chains;  // importance sampling takes its number of draws from `kept`
  Hyperprior hyperprior;
  BootstrapPlan bootstrap;
};

class Fitter {
 public:
  Fitter(const Model& model, const Method& method)
      : method_(method), likelihood_(model, Goal::Likelihood), posterior_(model, Goal::Posterior) {}

  ModelObjective& likelihood() { return likelihood_; }
  ModelObjective& posterior() { return posterior_; }

  // `hint` (links, or null) is where searches start. A method that samples uses `draws` if they
  // are given. The result is good until the next fit.
  std::unique_ptr<Inference> fit(const Sample& sample, const Rows& rows, const Vector* hint,
                                 Seed seed, Cloud draws = {});
  // The same, for questions that only a Bayesian method can answer.
  std::unique_ptr<Posterior> fit_bayes(const Rows& rows, const Vector* hint, Seed seed,
                                       Cloud draws = {});

  // MCMC comes in steps, so that the chains of many samples can run at once between the last two.
  Mode mode(const Rows& rows, const Vector* hint);
  void add_chains(const Rows& rows, const Mode& mode, Seed seed, std::vector<Chain>& chains) const;
  std::unique_ptr<Inference> pool(std::vector<Chain>& chains, size_t first);

 private:
  std::unique_ptr<Posterior> reference(const Mode& mode, Seed seed);

  const Method& method_;
  ModelObjective likelihood_;
  ModelObjective posterior_;
};

}  // namespace ordlife
