// Fitting, and questions to a fit. A fit in R holds no pointer, so each call rebuilds what it
// needs.
#include "glue-convert.h"
#include "infer/diagnostics.h"
#include "infer/gof.h"
#include "infer/importance.h"
#include "infer/starts.h"

using namespace ordlife;
using Rcpp::Named;

namespace {

struct Problem {
  explicit Problem(SEXP list)
      : spec(list),
        model(glue::model_from(spec)),
        method(glue::method_from(spec)),
        sample(glue::sample_from(glue::field(spec, "data"))),
        rows(sample, *model.family),
        link(glue::link_from(spec)),
        fitter(model, method) {}

  std::unique_ptr<Inference> infer(Cloud draws) {
    return fitter.fit(sample, rows, &link, method.bootstrap.seed, std::move(draws));
  }

  Cloud stored_draws() const {
    Cloud cloud;
    if (!glue::has(spec, "draws")) return cloud;
    const Rcpp::NumericMatrix draws = glue::field(spec, "draws");
    cloud.held = model.link;
    cloud.size = draws.nrow();
    cloud.log_weight = glue::numbers(spec, "log_weight");
    if (draws.ncol() != model.size() ||
        (!cloud.log_weight.empty() && cloud.log_weight.size() != cloud.size)) {
      throw Failure(Cause::Input, "This fit is damaged. Make it again.");
    }
    for (int j = 0; j < model.size(); ++j)
      cloud.link[model.free[j]].assign(&draws(0, j), &draws(0, j) + cloud.size);
    return cloud;
  }

  Quantity parameter(int j) const {
    return {Quantity::Parameter, static_cast<double>(model.free[j])};
  }
  Numbers links() const { return {link.begin(), link.begin() + model.family->size() + 1}; }

  SEXP spec;
  Model model;
  Method method;
  Sample sample;
  Rows rows;
  Vector link;
  Fitter fitter;
};

Rcpp::List answer(Inference& inference, const std::vector<Question>& questions) {
  std::vector<Answer> answers(questions.size());
  answer_questions(inference, questions, answers.data());
  Numbers estimate, lower, upper;
  std::vector<std::string> estimate_cause, interval_cause;
  for (const Answer& one : answers) {
    const bool bounded = one.interval_cause == Cause::None && !std::isnan(one.interval.lower);
    estimate.push_back(one.estimate_cause == Cause::None ? one.estimate : NA_REAL);
    lower.push_back(bounded ? one.interval.lower : NA_REAL);
    upper.push_back(bounded ? one.interval.upper : NA_REAL);
    estimate_cause.emplace_back(kCauseNames[static_cast<size_t>(one.estimate_cause)]);
    interval_cause.emplace_back(kCauseNames[static_cast<size_t>(one.interval_cause)]);
  }
  return Rcpp::List::create(
      Named("estimate") = estimate, Named("lower") = lower, Named("upper") = upper,
      Named("estimate_cause") = estimate_cause, Named("interval_cause") = interval_cause,
      Named("error") = inference.integration_error(),
      Named("failed_refits") = static_cast<double>(inference.failed_refits()));
}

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
      } catch (const Failure&) {
        result(i, j) = NA_REAL;
      }
      result(j, i) = result(i, j);
    }
  }
  return result;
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

// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_mle(SEXP spec) {
  return glue::guarded([&] {
    Problem problem(spec);
    Target& target = problem.fitter.likelihood();
    target.observe(problem.rows);
    const Mle mle = fit_mle(target, nullptr, kExactPeak);
    problem.link = mle.link;
    const int size = target.size();
    Numbers estimate(size), slope(size);
    for (int j = 0; j < size; ++j) {
      const bool at_largest = j == problem.model.support_coordinate() && mle.peak.z[j] == -kInf;
      estimate[j] = at_largest ? problem.rows.reached() : target.transform(j).value(mle.peak.z[j]);
      slope[j] = target.transform(j).link == Transform::Log ? estimate[j] : 1;
    }
    Rcpp::NumericMatrix vcov(size, size);
    Numbers se(size);
    for (int i = 0; i < size; ++i) {
      se[i] =
          mle.peak.holds(i) ? NA_REAL : slope[i] * std::sqrt(dot(mle.root[i], mle.root[i], size));
      for (int j = 0; j < size; ++j) {
        const bool on_bound = mle.peak.holds(i) || mle.peak.holds(j);
        vcov(i, j) = on_bound ? NA_REAL : slope[i] * slope[j] * dot(mle.root[i], mle.root[j], size);
      }
    }
    return Rcpp::List::create(Named("estimate") = estimate, Named("se") = se, Named("vcov") = vcov,
                              Named("link") = problem.links(),
                              Named("log_likelihood") = mle.peak.value);
  });
}

// `questions` ask for each parameter's mean first.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_bayes(SEXP spec, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(spec);
    const Method& method = problem.method;
    Target& target = problem.fitter.posterior();
    target.observe(problem.rows);
    const Mode mode = find_mode(target, nullptr);
    problem.link = target.to_link(mode.z);

    Cloud draws;
    Numbers acceptance;
    double log_mass = kNaN;
    if (method.kind == Method::Mcmc) {
      std::vector<Chain> chains;
      problem.fitter.add_chains(problem.rows, &problem.link, method.bootstrap.seed, chains);
      run_chains(target, method.chains, chains);
      for (const Chain& chain : chains) acceptance.push_back(chain.acceptance);
      draws = pool_draws(chains, 0, chains.size());
    } else if (method.kind == Method::Importance) {
      Random random(method.bootstrap.seed);
      WeightedDraws weighted = importance_sample(target, mode, method.chains.kept, random);
      draws = std::move(weighted.cloud);
      log_mass = weighted.log_mass;
    }
    const Rcpp::List sampling = draws.size > 0 ? describe_draws(problem, draws) : Rcpp::List();
    const std::unique_ptr<Inference> inference = problem.infer(std::move(draws));
    auto& posterior = static_cast<Posterior&>(*inference);
    const Rcpp::List answers = answer(posterior, glue::questions_from(questions, problem.model));
    const double sampled_log_mass = log_mass;
    auto* quadrature = dynamic_cast<Quadrature*>(&posterior);
    if (quadrature != nullptr) {
      log_mass = quadrature->log_mass();
    } else if (method.kind != Method::EBayes && target.size() <= kMaxGridSize) {
      log_mass = Quadrature(target, mode, Accuracy::Study).log_mass();
    }
    const double mass_found = std::exp(sampled_log_mass - log_mass);
    for (int j = 0; j < target.size(); ++j) {
      log_mass += problem.model.priors[j].log_constant(problem.model.parameter(j).domain);
    }
    return Rcpp::List::create(
        Named("answers") = answers,
        Named("vcov") = covariance(problem, posterior, glue::numbers(answers, "estimate")),
        Named("link") = problem.links(),
        Named("log_likelihood") = target.likelihood().value(problem.link),
        Named("log_evidence") = std::isnan(log_mass) ? NA_REAL : log_mass,
        Named("sampling") = sampling, Named("acceptance") = acceptance,
        Named("mass_found") = mass_found,
        Named("conjugate") = quadrature != nullptr && quadrature->is_conjugate());
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_answer(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    return answer(*problem.infer(problem.stored_draws()),
                  glue::questions_from(questions, problem.model));
  });
}

// The posterior expected loss of each estimate; NA where it is infinite.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_risk(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Inference> inference = problem.infer(problem.stored_draws());
    Numbers risks;
    for (const Question& question : glue::questions_from(questions, problem.model)) {
      try {
        risks.push_back(
            dynamic_cast<Posterior&>(*inference).risk(question.quantity, question.loss));
      } catch (const Failure&) {
        risks.push_back(NA_REAL);
      }
    }
    return risks;
  });
}

// Each parameter's prior and posterior densities, over nearly all of the posterior. Draws have no
// density, so for them it is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_marginals(SEXP fit, int points) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Inference> inference = problem.infer(problem.stored_draws());
    Target& target = problem.fitter.posterior();
    Rcpp::List marginals;
    for (int j = 0; j < target.size(); ++j) {
      Law& law = dynamic_cast<Posterior&>(*inference).law(problem.parameter(j));
      const auto* smooth = dynamic_cast<const SmoothLaw*>(&law);
      const Interval range = law.equal_tails(0.998);
      const Transform& map = target.transform(j);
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
            target.log_prior(j, z) - map.log_slope(z) + (std::isnan(constant) ? 0 : constant);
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
    Target& target = with_prior ? problem.fitter.posterior() : problem.fitter.likelihood();
    target.observe(problem.rows);
    Rcpp::NumericMatrix height(static_cast<int>(first.size()), static_cast<int>(second.size()));
    for (int cell = 0; cell < height.size(); ++cell) {
      check_interrupt();
      const std::array<double, 2> link = {first[cell % height.nrow()],
                                          second[cell / height.nrow()]};
      Vector z = start_at(target, problem.link);
      for (int j = 0; j < 2; ++j) {
        const Transform& map = target.transform(j);
        z[j] = map.from_link(link[j]);
        if (with_prior) height[cell] -= map.log_squeeze_slope(z[j], map.low);
      }
      height[cell] +=
          target.size() == 2 ? target.value(z) : maximize(target, z, 3, kQuickPeak).value;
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
