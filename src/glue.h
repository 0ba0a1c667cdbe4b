// What the glue files share: R's objects as the core's types, and the core's failures as R's
// conditions. Nothing below src/*.cpp includes R.
#pragma once

#include <Rcpp.h>

#include <memory>
#include <string>
#include <vector>

#include "family/family.h"
#include "math/error.h"
#include "math/threads.h"

namespace ordlife::glue {

// A list's element by its exact name, or NULL.
SEXP field(SEXP list, const char* name);
bool has(SEXP list, const char* name);
double number(SEXP list, const char* name, double otherwise = kNaN);
Numbers numbers(SEXP list, const char* name);
std::string text(SEXP list, const char* name);
std::vector<std::string> strings(SEXP list, const char* name);

std::shared_ptr<const Family> family_from(SEXP family);

[[noreturn]] void signal_error(const Error& error);

// Between these, the core's checks for an interrupt reach R, which shows a long call's progress.
void begin_attending();
void end_attending();

// Runs the core with interrupts and progress on, and turns its failures into classed errors.
template <class Work>
auto guarded(Work&& work) {
  begin_attending();
  try {
    auto result = work();
    end_attending();
    return result;
  } catch (const Error& error) {
    signal_error(error);
  } catch (const std::bad_alloc&) {
    signal_error({Cause::Input, "There is not enough memory for this. Ask for less at once."});
  }
}

}  // namespace ordlife::glue
