// A fit in R holds no pointer, so each call rebuilds what it needs from the fit's fields.
#pragma once

#include "glue-convert.h"

namespace ordlife::glue {

struct Problem {
  explicit Problem(SEXP list)
      : spec(list),
        model(model_from(spec)),
        method(method_from(spec)),
        sample(sample_from(field(spec, "data"))),
        rows(sample, *model.family),
        link(link_from(spec)),
        fitter(model, method) {}

  std::unique_ptr<Inference> infer(Cloud draws) {
    return fitter.fit(sample, rows, &link, method.bootstrap.seed, std::move(draws));
  }

  std::unique_ptr<Posterior> posterior(Cloud draws) {
    return fitter.fit_bayes(rows, &link, method.bootstrap.seed, std::move(draws));
  }

  Cloud stored_draws() const {
    Cloud cloud;
    if (!has(spec, "draws")) return cloud;
    const Rcpp::NumericMatrix draws = field(spec, "draws");
    cloud.held = model.link;
    cloud.size = draws.nrow();
    cloud.log_weight = numbers(spec, "log_weight");
    if (draws.ncol() != model.size() ||
        (!cloud.log_weight.empty() && cloud.log_weight.size() != cloud.size)) {
      throw Error(Cause::Input, "This fit is damaged. Make it again.");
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

inline Rcpp::List answer(Inference& inference, const std::vector<Question>& questions) {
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
      Rcpp::Named("estimate") = estimate, Rcpp::Named("lower") = lower,
      Rcpp::Named("upper") = upper, Rcpp::Named("estimate_cause") = estimate_cause,
      Rcpp::Named("interval_cause") = interval_cause,
      Rcpp::Named("error") = inference.integration_error(),
      Rcpp::Named("failed_refits") = static_cast<double>(inference.failed_refits()));
}

}  // namespace ordlife::glue
