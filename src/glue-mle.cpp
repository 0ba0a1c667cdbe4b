// Making a maximum-likelihood fit.
#include "glue-problem.h"

using namespace ordlife;
using glue::Problem;
using Rcpp::Named;

// `start` is empty, or has the link of each free parameter.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_mle(SEXP spec, const std::vector<double>& start) {
  return glue::guarded([&] {
    Problem problem(spec);
    ModelObjective& objective = problem.fitter.likelihood();
    objective.observe(problem.rows);
    const int size = objective.size();
    Vector extra = problem.model.link;
    for (int j = 0; j < size && !start.empty(); ++j) extra[problem.model.free[j]] = start.at(j);
    const Mle mle(objective, find_highest(objective, start.empty() ? nullptr : &extra, kExactPeak));
    problem.link = mle.link;

    const auto slope = [&](int j) {
      return objective.transform(j).link == Transform::Log ? mle.estimate[j] : 1;
    };
    Rcpp::NumericMatrix vcov(size, size);
    Numbers se(size);
    Rcpp::LogicalVector on_edge(size), idle(size);
    for (int i = 0; i < size; ++i) {
      on_edge[i] = mle.peak.on_edge(i);
      idle[i] = (mle.peak.idle >> i & 1U) != 0;
      se[i] =
          mle.peak.holds(i) ? NA_REAL : slope(i) * std::sqrt(dot(mle.root[i], mle.root[i], size));
      for (int j = 0; j < size; ++j) {
        const bool on_bound = mle.peak.holds(i) || mle.peak.holds(j);
        vcov(i, j) = on_bound ? NA_REAL : slope(i) * slope(j) * dot(mle.root[i], mle.root[j], size);
      }
    }
    return Rcpp::List::create(
        Named("estimate") = Numbers(mle.estimate.begin(), mle.estimate.begin() + size),
        Named("se") = se, Named("vcov") = vcov, Named("link") = problem.links(),
        Named("log_likelihood") = mle.peak.value, Named("on_edge") = on_edge, Named("idle") = idle,
        Named("unbounded") = mle.peak.is_unbounded);
  });
}
