// Making a Bayesian fit.
#include "glue-problem.h"
#include "montecarlo/diagnostics.h"
#include "montecarlo/importance.h"

using namespace ordlife;
using glue::Problem;
using Rcpp::Named;

namespace {

Rcpp::NumericMatrix covariance(const Problem& problem, Posterior& posterior, const Numbers& means) {
  const int size = problem.model.size();
  Rcpp::NumericMatrix result(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = i; j >= 0; --j) {
      const Quantity product{Quantity::Product,
                             problem.parameter(i).at,
                             nullptr,
                             problem.model.free[j],
                             {means[i], means[j]}};
      const bool may_exist =
          i == j ? !std::isnan(means[i]) : !std::isnan(result(i, i) + result(j, j));
      try {
        result(i, j) = may_exist ? posterior.moment(product, {}) : NA_REAL;
      } catch (const Error&) {
        result(i, j) = NA_REAL;
      }
      result(j, i) = result(i, j);
    }
  }
  return result;
}

double mean_if_any(Posterior& posterior, const Quantity& quantity) {
  try {
    return posterior.moment(quantity, {});
  } catch (const Error&) {
    return kNaN;
  }
}

// The draws, on the link scale, with their diagnostics.
Rcpp::List describe_draws(const Problem& problem, const Cloud& cloud) {
  const int size = problem.model.size();
  Rcpp::NumericMatrix draws(static_cast<int>(cloud.size), size), diagnostics(size, 4);
  for (int j = 0; j < size; ++j) {
    Numbers values = cloud.link[problem.model.free[j]];
    std::copy(values.begin(), values.end(), &draws(0, j));
    scores_to_values(transform_of(problem.parameter(j), *problem.model.family), values);
    const Diagnostics found = cloud.log_weight.empty()
                                  ? diagnose_chains(values, problem.method.chains.chains)
                                  : diagnose_weights(values, cloud.log_weight);
    int column = 0;
    for (double value : {found.rhat, found.ess_bulk, found.ess_tail, found.mcse_mean})
      diagnostics(j, column++) = value;
  }
  return Rcpp::List::create(Named("draws") = draws, Named("log_weight") = cloud.log_weight,
                            Named("diagnostics") = diagnostics);
}

}  // namespace

// `questions` ask for each parameter's mean first.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_bayes(SEXP spec, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(spec);
    const Method& method = problem.method;
    ModelObjective& objective = problem.fitter.posterior();
    const Mode mode = problem.fitter.mode(problem.rows, nullptr);
    problem.link = objective.to_link(mode.z);

    Cloud draws;
    Numbers acceptance;
    double log_mass = kNaN;
    if (method.kind == Method::Mcmc) {
      std::vector<Chain> chains;
      problem.fitter.add_chains(problem.rows, mode, method.bootstrap.seed, chains);
      run_chains(objective, method.chains, chains);
      for (const Chain& chain : chains) acceptance.push_back(chain.acceptance);
      draws = pool_draws(chains, 0, chains.size());
    } else if (method.kind == Method::Importance) {
      Random random(method.bootstrap.seed);
      WeightedDraws weighted = importance_sample(objective, mode, method.chains.kept, random);
      draws = std::move(weighted.cloud);
      log_mass = weighted.log_mass;
    }
    const Rcpp::List sampling = draws.size > 0 ? describe_draws(problem, draws) : Rcpp::List();
    const std::unique_ptr<Posterior> posterior = problem.posterior(std::move(draws));
    const Rcpp::List answers =
        glue::answer(*posterior, glue::questions_from(questions, problem.model));
    const double sampled_log_mass = log_mass;
    Numbers reference_means;
    if (const double own_log_mass = posterior->log_mass(); !std::isnan(own_log_mass)) {
      log_mass = own_log_mass;
    } else if (method.kind != Method::EBayes && objective.size() <= kMaxGridSize) {
      Quadrature reference(objective, mode, Accuracy::Study);
      log_mass = reference.log_mass();
      for (int j = 0; j < objective.size(); ++j) {
        const bool exists = !std::isnan(glue::numbers(answers, "estimate")[j]);
        reference_means.push_back(exists ? mean_if_any(reference, problem.parameter(j)) : kNaN);
      }
    }
    const double mass_found = std::exp(sampled_log_mass - log_mass);
    for (int j = 0; j < objective.size(); ++j) {
      log_mass += problem.model.priors[j].log_constant(problem.model.parameter(j).domain);
    }
    return Rcpp::List::create(
        Named("answers") = answers,
        Named("vcov") = covariance(problem, *posterior, glue::numbers(answers, "estimate")),
        Named("link") = problem.links(),
        Named("log_likelihood") = objective.likelihood().value(problem.link),
        Named("log_evidence") = std::isnan(log_mass) ? NA_REAL : log_mass,
        Named("sampling") = sampling, Named("acceptance") = acceptance,
        Named("mass_found") = mass_found, Named("reference_means") = reference_means,
        Named("conjugate") = posterior->is_conjugate());
  });
}
