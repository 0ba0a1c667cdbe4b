#pragma once

#include "design/finite-population.h"
#include "design/scheme.h"
#include "glue.h"

namespace ordlife::glue {

// Null unless `spec` has the field `population`, with its `values` and perhaps a `ranking`.
inline std::shared_ptr<const FinitePopulation> finite_population_from(SEXP spec) {
  if (!has(spec, "population")) return nullptr;
  const Numbers values = numbers(field(spec, "population"), "values");
  const Numbers ranking = numbers(field(spec, "population"), "ranking");
  if (values.empty() || (!ranking.empty() && ranking.size() != values.size()))
    Fields::refuse("population");
  return std::make_shared<const FinitePopulation>(values, ranking);
}

}  // namespace ordlife::glue
