// A failure at the lowest point of the support, such as a lifetime of 0. Formulas hold only inside
// the support, so the density there is their limit: it is taken at two points just above, and
// exists if they agree.
#pragma once

#include "family/family.h"

namespace ordlife {

class Rows;
class Model;

// NaN where the limit is not reached, so that no search can find a peak that only the gap makes.
// `nearer` and `further` are inputs of the graph.
Expr log_density_at_lowest(const Family& family, Expr nearer, Expr further,
                           const Exprs& parameters);

// Refuses such failures unless the limit is finite and positive whatever the free parameters.
// Otherwise one failure would make the likelihood zero or infinite for whole ranges of them.
void check_failures_at_lowest(const Model& model, const Rows& rows);

}  // namespace ordlife
