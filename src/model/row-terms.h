// What each kind of row adds to the log-likelihood, as traced formulas.
#pragma once

#include "design/rows.h"

namespace ordlife {

class RankingTable;

// A graph's first inputs are the family's links and rho; a row's data follow from here.
inline constexpr int kFirstDataInput = kMaxParameters;

// One for each Term of a point, and one for any other form. `quick` takes the family's
// quick_cumhaz. An imperfect rank's term comes from `table`, unless that is null.
Exprs row_terms(Graph& graph, const Family& family, Form form, bool quick, RankingTable* table);

}  // namespace ordlife
