#pragma once

#include "design/sample.h"

namespace ordlife {

// An estimate of the distribution at each failure that assumes no family, only the design.
struct Positions {
  Numbers x;
  Numbers log_survival;
};

// `rho` stands in for an unknown one.
Positions plotting_positions(const Part& part, double rho);

}  // namespace ordlife
