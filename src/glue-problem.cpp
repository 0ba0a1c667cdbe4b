#include "glue-problem.h"

#include <algorithm>

namespace ordlife::glue {

Fitted::Fitted(SEXP spec, ModelDefinition definition)
    : model(definition),
      sample(sample_from(field(spec, "data"), definition.patterns.by_row)),
      link(link_from(spec, model)),
      patterns(std::move(definition.patterns)) {
  if (model.is_regression() && !sample.empty() && patterns.by_row.empty())
    Fields::refuse("predictors");
}

Cloud Problem::stored_draws() const {
  if (!has(spec, "draws")) return {};
  Cloud cloud = cloud_from(field(spec, "draws"), model);
  cloud.log_weight = numbers(spec, "log_weight");
  if (!cloud.log_weight.empty() && cloud.log_weight.size() != cloud.size)
    Fields::refuse("log_weight");
  return cloud;
}

Cloud cloud_from(const Rcpp::NumericMatrix& user_links, const Model& model) {
  if (user_links.ncol() != model.size()) Fields::refuse("draws");
  Cloud cloud(model.size());
  Vector point(model.size());
  for (int i = 0; i < user_links.nrow(); ++i) {
    for (int j = 0; j < model.size(); ++j) point[j] = user_links(i, j);
    cloud.add(model.from_user_links(point));
  }
  return cloud;
}

Rcpp::NumericVector to_r(const double* first, const double* last) {
  Rcpp::NumericVector result(first, last);
  std::replace_if(
      result.begin(), result.end(), [](double value) { return std::isnan(value); }, NA_REAL);
  return result;
}

Rcpp::NumericMatrix to_r(const Matrix& symmetric) {
  const int size = symmetric.size();
  return {size, size,
          to_r(symmetric[0], symmetric[0] + static_cast<std::ptrdiff_t>(size) * size).begin()};
}

Rcpp::List to_r(const std::vector<Answer>& answers, double integration_error,
                size_t failed_refits) {
  Numbers estimate, lower, upper;
  std::vector<std::string> estimate_cause, interval_cause;
  for (const Answer& one : answers) {
    const bool is_bounded = one.interval_cause == Cause::None && !std::isnan(one.interval.lower);
    estimate.push_back(one.estimate_cause == Cause::None ? one.estimate : kNaN);
    lower.push_back(is_bounded ? one.interval.lower : kNaN);
    upper.push_back(is_bounded ? one.interval.upper : kNaN);
    estimate_cause.emplace_back(name_of(one.estimate_cause));
    interval_cause.emplace_back(name_of(one.interval_cause));
  }
  return Rcpp::List::create(
      Rcpp::Named("estimate") = to_r(estimate), Rcpp::Named("lower") = to_r(lower),
      Rcpp::Named("upper") = to_r(upper), Rcpp::Named("estimate_cause") = estimate_cause,
      Rcpp::Named("interval_cause") = interval_cause, Rcpp::Named("error") = integration_error,
      Rcpp::Named("failed_refits") = static_cast<double>(failed_refits));
}

}  // namespace ordlife::glue
