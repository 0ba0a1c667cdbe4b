// Making a maximum-likelihood fit.
#include "glue-problem.h"

using namespace ordlife;
using glue::Problem;
using Rcpp::Named;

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
