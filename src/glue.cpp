#include "glue.h"

#include <chrono>
#include <cstring>
#include <utility>

#include "math/progress.h"

namespace ordlife::glue {

namespace {

using Clock = std::chrono::steady_clock;

// Of the call that is running. Only R's own thread makes calls.
Clock::time_point call_started;
bool has_reported = false;

Rcpp::Function package_function(const char* name) {
  return Rcpp::Environment::namespace_env("ordlife").get(name);
}

void attend() {
  constexpr double kQuickCall = 0.2;  // seconds
  try {
    Rcpp::checkUserInterrupt();
  } catch (...) {
    end_attending();
    throw;
  }
  const Clock::time_point started = call_started;
  const double seconds = std::chrono::duration<double>(Clock::now() - started).count();
  if (seconds < kQuickCall) return;
  const Progress* stage = Progress::current();
  package_function("show_progress")(stage != nullptr ? stage->name() : "Working",
                                    stage != nullptr ? stage->share() : kNaN, seconds);
  call_started = started;  // A handler of the message may have made calls of its own.
  has_reported = true;
}

}  // namespace

void begin_attending() {
  set_interrupt_check(attend);
  call_started = Clock::now();
}

void end_attending() {
  if (std::exchange(has_reported, false)) package_function("end_progress")();
}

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

std::vector<std::string> strings(SEXP list, const char* name) {
  using Strings = std::vector<std::string>;
  return has(list, name) ? Rcpp::as<Strings>(field(list, name)) : Strings();
}

void signal_error(const Error& error) {
  end_attending();
  const Rcpp::Function abort = package_function("abort");
  Rcpp::List fields;
  if (const std::optional<double> value = error.log_likelihood()) fields["log_likelihood"] = *value;
  abort(kCauseNames[static_cast<size_t>(error.cause())], error.what(),
        Rcpp::Named("fields") = fields);
  Rcpp::stop(error.what());
}

}  // namespace ordlife::glue
