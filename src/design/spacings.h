// The product of spacings (Cheng and Amin 1983; Ranneby 1984), as rows.
//
// With G the law of the pooled units, the density of the i-th failure gives way to the spacing
// G(x_i) - G(x_{i-1}), and one more spacing follows the last. A tie keeps its density. Every other
// factor of the likelihood stays, for survivors, intervals, entry times and modes of failure.
#pragma once

#include "design/pooled-sample.h"
#include "design/rows.h"

namespace ordlife {

// Fails if no lifetime was seen exactly.
void add_spacings(const PooledSample& pooled, Rows& rows);

}  // namespace ordlife
