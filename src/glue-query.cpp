// Questions to a fit that has been made.
#include "assess/gof.h"
#include "glue-problem.h"
#include "infer/frequentist-pair.h"
#include "infer/posterior-pair.h"
#include "infer/surface.h"
#include "infer/tierney-kadane.h"
#include "infer/views.h"
#include "model/quantity-stress-strength.h"

using namespace ordlife;
using glue::Problem;
using glue::to_r;

namespace {

Rcpp::List answer(Inference& inference, const std::vector<Question>& questions) {
  std::vector<Answer> answers(questions.size());
  answer_questions(inference, questions, answers.data());
  Rcpp::List result = to_r(answers, inference.integration_error(), inference.failed_refits());
  if (inference.is_poor_approximation()) result["is_poor"] = true;
  return result;
}

std::unique_ptr<Posterior> joint_posterior(Problem& first, Problem& second) {
  ModelObjective &of_first = first.fitter.posterior(), &of_second = second.fitter.posterior();
  auto pair = std::make_unique<PosteriorPair>(of_first.distribution(),
                                              PosteriorPair::Part{first.posterior(), first.link},
                                              PosteriorPair::Part{second.posterior(), second.link});
  if (first.method.kind != Method::TierneyKadane || second.method.kind != Method::TierneyKadane)
    return pair;
  return tierney_kadane(of_first, first.fitter.mode(first.rows, &first.link), of_second,
                        second.fitter.mode(second.rows, &second.link), std::move(pair));
}

// For quantities that take the links of both. A known distribution has none.
std::unique_ptr<Inference> infer_jointly(Problem& first, Problem& second) {
  if (second.model.size() == 0) return first.infer();
  if (first.model.size() == 0) return second.infer();
  if (first.method.kind != Method::Optimum) return joint_posterior(first, second);
  const auto fit = [](Problem& problem, std::uint64_t stream) {
    return problem.fitter.fit_optimum(problem.sample, problem.rows, &problem.link,
                                      problem.method.bootstrap.seed.child(stream));
  };
  return std::make_unique<FrequentistPair>(fit(first, 0), fit(second, 1));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_answer(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Inference> inference = problem.infer();
    return answer(*inference, glue::questions_from(questions, problem.model));
  });
}

// From two fits or distributions. Each question's `rank` and `size` are s and k, and `places` and
// `stress_places` have one row.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_stress_strength(SEXP strength_fit, SEXP stress_fit, SEXP questions) {
  return glue::guarded([&] {
    Problem first(strength_fit), second(stress_fit);
    const Contender strength{glue::place_from(glue::field(questions, "places"), 1, first.model)};
    const Contender stress{
        glue::place_from(glue::field(questions, "stress_places"), 1, second.model),
        first.model.size()};
    const Numbers s = glue::numbers(questions, "rank"), k = glue::numbers(questions, "size");
    const std::unique_ptr<Inference> inference = infer_jointly(first, second);
    return answer(*inference, glue::questions_from(questions, [&](size_t i) {
      return stress_strength_quantity(strength, stress, static_cast<int>(s.at(i)),
                                      static_cast<int>(k.at(i)));
    }));
  });
}

// The posterior expected loss of each estimate; NA, with a cause, where there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_risk(SEXP fit, SEXP questions) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Posterior> posterior = problem.posterior();
    Numbers risks;
    std::vector<std::string> causes;
    for (const Question& question : glue::questions_from(questions, problem.model)) {
      double risk = NA_REAL;
      Cause cause = Cause::None;
      try {
        risk = posterior->risk(*question.quantity, question.loss);
      } catch (const Error& error) {
        cause = error.cause();
      }
      risks.push_back(risk);
      causes.emplace_back(name_of(cause));
    }
    return Rcpp::List::create(Rcpp::Named("risk") = risks, Rcpp::Named("cause") = causes,
                              Rcpp::Named("error") = posterior->integration_error(),
                              Rcpp::Named("is_poor") = posterior->is_poor_approximation());
  });
}

// A MarginalView of each coefficient.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_marginals(SEXP fit, int points) {
  return glue::guarded([&] {
    Problem problem(fit);
    const std::unique_ptr<Posterior> posterior = problem.posterior();
    Rcpp::List marginals;
    for (int j = 0; j < problem.model.size(); ++j) {
      const MarginalView view(problem.fitter.posterior(), *posterior, j, points);
      marginals.push_back(Rcpp::List::create(
          Rcpp::Named("x") = view.x, Rcpp::Named("density") = to_r(view.density),
          Rcpp::Named("log_prior") = view.log_prior, Rcpp::Named("proper") = view.has_proper_prior,
          Rcpp::Named("logged") = view.is_logged));
    }
    return marginals;
  });
}

// At each row of `link`, which has a column for each free coefficient.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_log_likelihood(SEXP fit, const Rcpp::NumericMatrix& link) {
  return glue::guarded([&] {
    const glue::Fitted fitted(fit, glue::RowsOf::PartOfSample);
    const Rows rows(fitted.sample, fitted.model.row_family());
    Likelihood likelihood(fitted.model);
    likelihood.observe(rows);
    const Cloud points = glue::cloud_from(link, fitted.model);
    Numbers values(points.size);
    likelihood.values(points.columns(), points.size, values.data());
    return values;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_surface(SEXP fit, const std::vector<double>& first,
                                 const std::vector<double>& second, bool with_prior) {
  return glue::guarded([&] {
    Problem problem(fit);
    ModelObjective& objective =
        with_prior ? problem.fitter.posterior() : problem.fitter.likelihood();
    if (objective.size() < 2) Fields::refuse("free");
    objective.observe(problem.rows);
    const Numbers heights = surface_view(objective, problem.link, first, second);
    return Rcpp::NumericMatrix(static_cast<int>(first.size()), static_cast<int>(second.size()),
                               heights.begin());
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_gof(SEXP fit) {
  return glue::guarded([&] {
    const Problem problem(fit);
    const FitTest test = test_fit(problem.model, problem.sample, problem.link,
                                  problem.method.criterion, problem.method.bootstrap);
    return Rcpp::List::create(
        Rcpp::Named("statistic") = Numbers(test.statistic.begin(), test.statistic.end()),
        Rcpp::Named("p_value") = Numbers(test.p_value.begin(), test.p_value.end()),
        Rcpp::Named("failed") = static_cast<double>(test.failed));
  });
}
