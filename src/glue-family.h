// R's families and formula programs as the core's types.
#pragma once

#include "family/formula.h"
#include "glue.h"

namespace ordlife::glue {

// `program` has the `steps` and `values` of translate_formula().
std::vector<Formula::Step> steps_from(SEXP program);

// `definition` has the `kind` of combinator, its `components` and any `labels`.
Family composed_from(SEXP definition);

}  // namespace ordlife::glue
