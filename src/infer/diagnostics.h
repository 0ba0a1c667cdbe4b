// Convergence diagnostics, as defined by Vehtari, Gelman, Simpson, Carpenter and Burkner (2021).
#pragma once

#include "math/constants.h"

namespace ordlife {

struct Diagnostics {
  double rhat;
  double ess_bulk;
  double ess_tail;
  double mcse_mean;
};

// `draws` holds one chain after another.
Diagnostics diagnose_chains(const Numbers& draws, size_t chains);

// For importance sampling: both sizes are Kish's, and R-hat is NaN. The weights sum to 1.
Diagnostics diagnose_weights(const Numbers& draws, const Numbers& log_weight);

}  // namespace ordlife
