// Making fits.
#include "glue-problem.h"
#include "infer/bayes-fit.h"

using namespace ordlife;
using glue::Problem;
using glue::to_r;

namespace {

Mle find_optimum(Problem& problem, const Vector* extra_start) {
  if (problem.method.criterion != Criterion::Likelihood) {
    problem.fitter.criterion().observe(problem.sample);
    return problem.fitter.criterion().fit(extra_start, kExactPeak);
  }
  ModelObjective& objective = problem.fitter.likelihood();
  objective.observe(problem.rows);
  return {objective, find_highest(objective, extra_start, kExactPeak)};
}

// A row for each chain.
Rcpp::NumericMatrix describe_trajectories(const std::vector<Trajectories>& chains) {
  Rcpp::NumericMatrix counts(static_cast<int>(chains.size()), 3);
  for (int i = 0; i < counts.nrow(); ++i) {
    int column = 0;
    for (size_t count : {chains[i].divergent, chains[i].at_depth_limit, chains[i].gradients})
      counts(i, column++) = static_cast<double>(count);
  }
  return counts;
}

// The draws, on the link scale, with their diagnostics.
Rcpp::List describe_draws(const BayesFit& fit) {
  if (fit.draws.size == 0) return {};
  const auto size = static_cast<int>(fit.diagnostics.size());
  Rcpp::NumericMatrix draws(static_cast<int>(fit.draws.size), size), diagnostics(size, 4);
  for (int j = 0; j < size; ++j) {
    std::copy(fit.draws.link[j].begin(), fit.draws.link[j].end(), &draws(0, j));
    const Diagnostics& found = fit.diagnostics[j];
    int column = 0;
    for (double value : {found.rhat, found.ess_bulk, found.ess_tail, found.mcse_mean})
      diagnostics(j, column++) = value;
  }
  Rcpp::List result = Rcpp::List::create(Rcpp::Named("draws") = draws,
                                         Rcpp::Named("log_weight") = fit.draws.log_weight,
                                         Rcpp::Named("diagnostics") = diagnostics);
  if (!fit.trajectories.empty()) result["trajectories"] = describe_trajectories(fit.trajectories);
  return result;
}

}  // namespace

// `start` is empty, or has the link of each free coefficient.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_optimum(SEXP spec, const std::vector<double>& start) {
  return glue::guarded([&] {
    Problem problem(spec);
    const Model& model = problem.model;
    ModelObjective& objective = problem.fitter.likelihood();
    Vector extra(model.size());
    for (int j = 0; j < model.size() && !start.empty(); ++j) extra[j] = start.at(j);
    extra = model.from_user_links(extra);

    const Mle mle = find_optimum(problem, start.empty() ? nullptr : &extra);
    const MleErrors errors(model, mle);
    Rcpp::LogicalVector on_edge(model.size()), idle(model.size()), on_data(model.size()),
        irregular(model.size());
    const Mask irregular_ends = objective.ends().irregular_coordinates(mle.link);
    for (int j = 0; j < model.size(); ++j) {
      on_edge[j] = mle.peak.on_edge(j);
      idle[j] = mle.peak.idle[j];
      on_data[j] = mle.peak.holds(j) && objective.axis(j).meets_data() && !mle.peak.on_edge(j);
      irregular[j] = irregular_ends[j];
    }
    Rcpp::List result = Rcpp::List::create(
        Rcpp::Named("estimate") = to_r(mle.value), Rcpp::Named("se") = to_r(errors.se),
        Rcpp::Named("link_se") = to_r(errors.link_se),
        Rcpp::Named("vcov") = to_r(errors.covariance),
        Rcpp::Named("link") = model.all_user_links(mle.link),
        Rcpp::Named("log_likelihood") = mle.peak.value, Rcpp::Named("on_edge") = on_edge,
        Rcpp::Named("idle") = idle, Rcpp::Named("unbounded") = mle.peak.is_unbounded,
        Rcpp::Named("at_barrier") = objective.is_at_barrier(mle.peak.z),
        Rcpp::Named("on_data") = on_data, Rcpp::Named("irregular") = irregular);
    if (problem.method.criterion == Criterion::Likelihood) return result;
    result["optimum"] = problem.fitter.criterion().value(mle);
    Likelihood likelihood(model);
    likelihood.observe(problem.rows);
    result["log_likelihood"] = likelihood.value(mle.link);
    return result;
  });
}

// `questions` ask for each coefficient's mean first.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_bayes(SEXP spec, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(spec);
    const BayesFit fit(problem.fitter, problem.rows,
                       glue::questions_from(questions, problem.model));
    Rcpp::List answers = to_r(fit.answers, fit.integration_error, 0);
    if (fit.is_poor_approximation) answers["is_poor"] = true;
    return Rcpp::List::create(
        Rcpp::Named("answers") = answers, Rcpp::Named("vcov") = to_r(fit.covariance),
        Rcpp::Named("link") = problem.model.all_user_links(fit.mode),
        Rcpp::Named("log_likelihood") = fit.log_likelihood,
        Rcpp::Named("log_evidence") = to_r(Numbers{fit.log_evidence}),
        Rcpp::Named("sampling") = describe_draws(fit), Rcpp::Named("acceptance") = fit.acceptance,
        Rcpp::Named("mass_found") = fit.mass_found,
        Rcpp::Named("reference_means") = fit.reference_means,
        Rcpp::Named("conjugate") = fit.is_conjugate);
  });
}
