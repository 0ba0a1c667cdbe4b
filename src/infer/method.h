// A method of estimation with all its settings, and one thread's means of applying it. Single fits
// and studies both come through here.
#pragma once

#include <memory>
#include <vector>

#include "infer/criterion-fit.h"
#include "infer/ebayes.h"
#include "infer/frequentist.h"
#include "montecarlo/chain.h"

namespace ordlife {

struct Method {
  // An Optimum is that of the criterion: the likelihood, the spacings or a distance.
  enum Kind : std::uint8_t {
    Known,
    Optimum,
    Quadrature,
    Mcmc,
    Nuts,
    Lindley,
    Importance,
    EBayes,
    TierneyKadane
  };

  bool has_chains() const { return kind == Mcmc || kind == Nuts; }

  Kind kind = Optimum;
  Criterion criterion = Criterion::Likelihood;
  Accuracy accuracy = Accuracy::Full;
  ChainPlan chains;  // importance sampling takes its number of draws from `kept`
  Hyperprior hyperprior;
  BootstrapPlan bootstrap;
};

inline constexpr Named<Method::Kind> kMethods[] = {{"known", Method::Known},
                                                   {"mle", Method::Optimum},
                                                   {"mps", Method::Optimum},
                                                   {"distance", Method::Optimum},
                                                   {"quadrature", Method::Quadrature},
                                                   {"mcmc", Method::Mcmc},
                                                   {"gibbs", Method::Mcmc},
                                                   {"nuts", Method::Nuts},
                                                   {"lindley", Method::Lindley},
                                                   {"importance", Method::Importance},
                                                   {"ebayes", Method::EBayes},
                                                   {"tierney_kadane", Method::TierneyKadane}};

// The chains of one sample or of many, each sample's together.
struct ChainSet {
  std::vector<Chain> chains;
  std::vector<const Rows*> samples;  // by chain
};

class Fitter {
 public:
  Fitter(const Model& model, const Method& method)
      : method_(method),
        likelihood_(model, Goal::Likelihood),
        posterior_(model, Goal::Posterior),
        criterion_(likelihood_, method.criterion) {}

  const Method& method() const { return method_; }
  ModelObjective& likelihood() { return likelihood_; }
  ModelObjective& posterior() { return posterior_; }
  CriterionFitter& criterion() { return criterion_; }

  // `hint` (links, or null) is where searches start. A method that samples uses `draws` if they
  // are given. The result is good until the next fit.
  std::unique_ptr<Inference> fit(const Sample& sample, const Rows& rows, const Vector* hint,
                                 Seed seed, Cloud draws = {});
  // The same, at the optimum of the criterion.
  std::unique_ptr<Frequentist> fit_optimum(const Sample& sample, const Rows& rows,
                                           const Vector* hint, Seed seed);
  // The same, for questions that only a Bayesian method can answer.
  std::unique_ptr<Posterior> fit_bayes(const Rows& rows, const Vector* hint, Seed seed,
                                       Cloud draws = {});

  // MCMC comes in steps, so that the chains of many samples can run at once.
  Mode mode(const Rows& rows, const Vector* hint);
  void add_chains(const Rows& rows, const Mode& mode, Seed seed, ChainSet& set) const;
  void run(ChainSet& set, int threads = 1);
  std::unique_ptr<Inference> pool(ChainSet& set, size_t first);

 private:
  void run_in_lanes(ChainSet& set, Progress& progress);
  void run_on_threads(ChainSet& set, int threads, Progress& progress);
  std::unique_ptr<Posterior> reference(const Mode& mode, Seed seed);

  const Method& method_;
  ModelObjective likelihood_;
  ModelObjective posterior_;
  CriterionFitter criterion_;
};

}  // namespace ordlife
