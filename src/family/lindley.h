// Lindley's distribution: f(x) = theta^2 (1 + x) exp(-theta x) / (theta + 1).
#pragma once

#include "family/gamma-mixture.h"

namespace ordlife::family {

inline Family lindley() { return gamma_mixture("lindley", 1); }

}  // namespace ordlife::family
