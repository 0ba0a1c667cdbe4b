// Shanker's distribution: f(x) = theta^2 (theta + x) exp(-theta x) / (theta^2 + 1).
#pragma once

#include "family/gamma-mixture.h"

namespace ordlife::family {

inline Family shanker() { return gamma_mixture("shanker", 2); }

}  // namespace ordlife::family
