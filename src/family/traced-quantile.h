#pragma once

#include "family/family.h"

namespace ordlife {

// The quantile at a log cumulative hazard, with exact derivatives up to the second in the links of
// the parameters. Those are the first inputs of its graph.
Expr traced_quantile(const Family& family, Expr log_cumhaz);

}  // namespace ordlife
