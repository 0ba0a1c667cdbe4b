#include "glue.h"

#include <cstring>

namespace ordlife::glue {

SEXP field(SEXP list, const char* name) {
  if (TYPEOF(list) != VECSXP) return R_NilValue;
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

bool has(SEXP list, const char* name) { return Rf_xlength(field(list, name)) > 0; }

double number(SEXP list, const char* name, double otherwise) {
  return has(list, name) ? Rf_asReal(field(list, name)) : otherwise;
}

Numbers numbers(SEXP list, const char* name) {
  return has(list, name) ? Rcpp::as<Numbers>(field(list, name)) : Numbers();
}

std::string text(SEXP list, const char* name) {
  return has(list, name) ? Rcpp::as<std::string>(field(list, name)) : std::string();
}

void signal_error(const Error& error) {
  const Rcpp::Function abort = Rcpp::Environment::namespace_env("ordlife").get("abort");
  Rcpp::List fields;
  if (const std::optional<double> value = error.log_likelihood()) fields["log_likelihood"] = *value;
  abort(kCauseNames[static_cast<size_t>(error.cause())], error.what(),
        Rcpp::Named("fields") = fields);
  Rcpp::stop(error.what());
}

}  // namespace ordlife::glue
