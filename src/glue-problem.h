// A fit in R holds no pointer, so each call rebuilds what it needs from the fit's fields.
#pragma once

#include "glue-convert.h"

namespace ordlife::glue {

// A fit's model, data and estimate.
struct Fitted {
  explicit Fitted(SEXP spec, RowsOf rows = RowsOf::Sample)
      : Fitted(spec, definition_from(spec, rows)) {}

  Model model;
  Sample sample;
  Vector link;
  Patterns patterns;

 private:
  Fitted(SEXP spec, ModelDefinition definition);
};

// With the means to ask its method.
struct Problem : Fitted {
  explicit Problem(SEXP list, RowsOf of = RowsOf::Sample)
      : Fitted(list, of),
        spec(list),
        method(method_from(spec)),
        rows(sample, model.row_family()),
        fitter(model, method) {}

  std::unique_ptr<Inference> infer() {
    return fitter.fit(sample, rows, &link, method.bootstrap.seed, stored_draws());
  }
  std::unique_ptr<Posterior> posterior() {
    return fitter.fit_bayes(rows, &link, method.bootstrap.seed, stored_draws());
  }
  Cloud stored_draws() const;

  SEXP spec;
  Method method;
  Rows rows;
  Fitter fitter;
};

// Each row of `user_links` is a point.
Cloud cloud_from(const Rcpp::NumericMatrix& user_links, const Model& model);

// NaN becomes NA in all of these.
Rcpp::NumericVector to_r(const double* first, const double* last);
inline Rcpp::NumericVector to_r(const Vector& values) { return to_r(values.begin(), values.end()); }
inline Rcpp::NumericVector to_r(const Numbers& values) {
  return to_r(values.data(), values.data() + values.size());
}
Rcpp::NumericMatrix to_r(const Matrix& symmetric);
Rcpp::List to_r(const std::vector<Answer>& answers, double integration_error, size_t failed_refits);

}  // namespace ordlife::glue
