// Questions to a fit that has been made.
#include "assess/gof.h"
#include "glue-problem.h"
#include "infer/starts.h"

using namespace ordlife;
using glue::Problem;
using Rcpp::Named;

namespace {

// A positive parameter's tails may reach beyond what an axis can show.
Interval drawable_range(Law& law, const Transform& map) {
  const Interval range = law.equal_tails(0.998);
  if (map.link != Transform::Log) return range;
  return {std::clamp(range.lower, 1e-300, 1e290), std::clamp(range.upper, 1e-290, 1e300)};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_answer(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    return glue::answer(*problem.infer(problem.stored_draws()),
                        glue::questions_from(questions, problem.model));
  });
}

// The posterior expected loss of each estimate; NA, with a cause, where there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_risk(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Posterior> posterior = problem.posterior(problem.stored_draws());
    Numbers risks;
    std::vector<std::string> causes;
    for (const Question& question : glue::questions_from(questions, problem.model)) {
      double risk = NA_REAL;
      Cause cause = Cause::None;
      try {
        risk = posterior->risk(question.quantity, question.loss);
      } catch (const Error& error) {
        cause = error.cause();
      }
      risks.push_back(risk);
      causes.emplace_back(kCauseNames[static_cast<size_t>(cause)]);
    }
    return Rcpp::List::create(Named("risk") = risks, Named("cause") = causes,
                              Named("error") = posterior->integration_error());
  });
}

// Each parameter's prior and posterior densities, over nearly all of the posterior. Draws have no
// density, so for them it is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_marginals(SEXP fit, int points) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Posterior> posterior = problem.posterior(problem.stored_draws());
    ModelObjective& objective = problem.fitter.posterior();
    Rcpp::List marginals;
    for (int j = 0; j < objective.size(); ++j) {
      Law& law = posterior->law(problem.parameter(j));
      const SmoothLaw* smooth = law.parts().smooth;
      const Transform& map = objective.transform(j);
      const Interval range = drawable_range(law, map);
      const double constant =
          problem.model.priors[j].log_constant(problem.model.parameter(j).domain);
      const bool logged = map.link == Transform::Log && range.upper > 1000 * range.lower;
      Numbers x(points), prior(points), density(points);
      for (int i = 0; i < points; ++i) {
        const double t = i / (points - 1.0);
        x[i] = logged ? std::pow(range.lower, 1 - t) * std::pow(range.upper, t)
                      : range.lower + t * (range.upper - range.lower);
        const double z = map.from_link(map.link == Transform::Log ? std::log(x[i]) : x[i]);
        prior[i] =
            objective.log_prior(j, z) - map.log_slope(z) + (std::isnan(constant) ? 0 : constant);
        density[i] = smooth != nullptr && std::isfinite(z)
                         ? smooth->at(z).density / std::exp(map.log_slope(z))
                         : NA_REAL;
      }
      marginals.push_back(
          Rcpp::List::create(Named("x") = x, Named("density") = density, Named("log_prior") = prior,
                             Named("proper") = !std::isnan(constant), Named("logged") = logged));
    }
    return marginals;
  });
}

// At each row of `link`, which has a column for each free parameter.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_log_likelihood(SEXP fit, const Rcpp::NumericMatrix& link) {
  return glue::guarded([&] {
    Problem problem(fit);
    Likelihood& likelihood = problem.fitter.likelihood().likelihood();
    likelihood.observe(problem.rows);
    Columns columns = shared_columns(problem.model.link);
    for (int j = 0; j < problem.model.size(); ++j)
      columns[problem.model.free[j]] = {&link(0, j), true};
    Numbers values(link.nrow());
    likelihood.values(columns, values.size(), values.data());
    return values;
  });
}

// The log-likelihood, or the log posterior density of the links, over a lattice in the first two
// links. Any other parameters are at their best.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_surface(SEXP fit, const std::vector<double>& first,
                                 const std::vector<double>& second, bool with_prior) {
  return glue::guarded([&] {
    Problem problem(fit);
    ModelObjective& objective =
        with_prior ? problem.fitter.posterior() : problem.fitter.likelihood();
    objective.observe(problem.rows);
    Rcpp::NumericMatrix height(static_cast<int>(first.size()), static_cast<int>(second.size()));
    for (int cell = 0; cell < height.size(); ++cell) {
      check_interrupt();
      const std::array<double, 2> link = {first[cell % height.nrow()],
                                          second[cell / height.nrow()]};
      Vector z = start_at(objective, problem.link);
      for (int j = 0; j < 2; ++j) {
        const Transform& map = objective.transform(j);
        z[j] = map.from_link(link[j]);
        if (with_prior) height[cell] -= map.log_squeeze_slope(z[j], map.low);
      }
      height[cell] +=
          objective.size() == 2 ? objective.value(z) : maximize(objective, z, 3, kQuickPeak).value;
    }
    return height;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_gof(SEXP fit) {
  return glue::guarded([&] {
    const Problem problem(fit);
    const FitTest test =
        test_fit(problem.model, problem.sample, problem.link, problem.method.bootstrap);
    return Rcpp::List::create(
        Named("statistic") = Numbers(test.statistic.begin(), test.statistic.end()),
        Named("p_value") = Numbers(test.p_value.begin(), test.p_value.end()),
        Named("failed") = static_cast<double>(test.failed));
  });
}
