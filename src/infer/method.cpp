#include "infer/method.h"

#include "infer/lindley.h"
#include "infer/mode.h"
#include "infer/monte-carlo-posterior.h"
#include "infer/tierney-kadane.h"
#include "math/threads.h"
#include "montecarlo/importance.h"
#include "montecarlo/mcmc.h"
#include "montecarlo/nuts.h"

namespace ordlife {

Mode Fitter::mode(const Rows& rows, const Vector* hint) {
  posterior_.observe(rows);
  return find_mode(posterior_, hint);
}

void Fitter::add_chains(const Rows& rows, const Mode& mode, Seed seed, ChainSet& set) const {
  for (size_t i = 0; i < method_.chains.chains; ++i) {
    set.chains.emplace_back(mode, seed.child(i));
    set.samples.push_back(&rows);
  }
}

void Fitter::run(ChainSet& set, int threads) {
  Progress progress("Sampling", set.chains.size() * method_.chains.transitions());
  if (method_.kind == Method::Nuts) {
    run_on_threads(set, threads, progress);
  } else {
    run_in_lanes(set, progress);
  }
  for (size_t i = 0; i < set.chains.size() && posterior_.model().family().composition; ++i) {
    posterior_.labels().observe(*set.samples[i]);
    posterior_.labels().put_in_order(set.chains[i].draws);
  }
}

// An objective belongs to one thread, so each but the first makes its own.
void Fitter::run_on_threads(ChainSet& set, int threads, Progress& progress) {
  std::vector<std::unique_ptr<ModelObjective>> others(threads);
  parallel_for(set.chains.size(), threads, [&](size_t chain, int thread) {
    if (thread > 0 && !others[thread])
      others[thread] = std::make_unique<ModelObjective>(posterior_.model(), Goal::Posterior);
    ModelObjective& objective = thread > 0 ? *others[thread] : posterior_;
    objective.observe(*set.samples[chain]);
    const ModelObjective::AnyOrder any_order(objective);
    run_nuts(objective, method_.chains, set.chains[chain], progress);
  });
}

void Fitter::run_in_lanes(ChainSet& set, Progress& progress) {
  for (size_t first = 0; first < set.chains.size(); first += kLanes) {
    const size_t count = std::min<size_t>(kLanes, set.chains.size() - first);
    const std::vector<const Rows*> samples(&set.samples[first], &set.samples[first] + count);
    if (samples.front() == samples.back()) {
      posterior_.observe(*samples.front());
    } else {
      posterior_.observe_each(samples);
    }
    const ModelObjective::AnyOrder any_order(posterior_);
    run_chains(posterior_, method_.chains, &set.chains[first], static_cast<int>(count), progress);
  }
}

std::unique_ptr<Inference> Fitter::pool(ChainSet& set, size_t first) {
  posterior_.observe(*set.samples[first]);
  return std::make_unique<MonteCarloPosterior>(
      posterior_, set.chains[first].mode, pool_draws(set.chains, first, method_.chains.chains));
}

// The best account of the posterior that needs no settings.
std::unique_ptr<Posterior> Fitter::reference(const Mode& mode, Seed seed) {
  if (posterior_.size() <= kMaxGridSize) {
    return std::make_unique<Quadrature>(posterior_, mode, method_.accuracy);
  }
  Random random(seed);
  return std::make_unique<MonteCarloPosterior>(
      posterior_, mode, importance_sample(posterior_, mode, 20000, random).cloud);
}

std::unique_ptr<Inference> Fitter::fit(const Sample& sample, const Rows& rows, const Vector* hint,
                                       Seed seed, Cloud draws) {
  if (method_.kind == Method::Known) {
    return std::make_unique<PlugIn>(likelihood_.distribution(), Vector());
  }
  if (method_.kind != Method::Optimum) return fit_bayes(rows, hint, seed, std::move(draws));
  return fit_optimum(sample, rows, hint, seed);
}

std::unique_ptr<Frequentist> Fitter::fit_optimum(const Sample& sample, const Rows& rows,
                                                 const Vector* hint, Seed seed) {
  const auto optimum = [&] {
    if (method_.criterion == Criterion::Likelihood) {
      likelihood_.observe(rows);
      return fit_mle(likelihood_, hint, kExactPeak);
    }
    criterion_.observe(sample);
    return criterion_.fit_known(hint, kExactPeak);
  };
  BootstrapPlan plan = method_.bootstrap;
  plan.seed = seed;
  return std::make_unique<Frequentist>(likelihood_, sample, optimum(), method_.criterion, plan);
}

std::unique_ptr<Posterior> Fitter::fit_bayes(const Rows& rows, const Vector* hint, Seed seed,
                                             Cloud draws) {
  if (method_.kind == Method::Known || method_.kind == Method::Optimum) {
    throw Error(Cause::Input, "This fit has no posterior. Make one with `fit_bayes()`.");
  }
  likelihood_.observe(rows);
  posterior_.observe(rows);
  if (method_.kind == Method::EBayes) {
    return std::make_unique<EBayes>(posterior_, method_.hyperprior, method_.accuracy, hint);
  }
  const Mode mode = find_mode(posterior_, hint);
  if (method_.kind == Method::Quadrature) return reference(mode, seed);
  if (method_.kind == Method::Lindley) {
    return std::make_unique<Lindley>(likelihood_, fit_mle(likelihood_, nullptr, kExactPeak),
                                     reference(mode, seed));
  }
  if (method_.kind == Method::TierneyKadane)
    return tierney_kadane(posterior_, mode, reference(mode, seed));
  if (draws.size == 0) {
    Random random(seed);
    draws = importance_sample(posterior_, mode, method_.chains.kept, random).cloud;
  }
  return std::make_unique<MonteCarloPosterior>(posterior_, mode, std::move(draws));
}

}  // namespace ordlife
