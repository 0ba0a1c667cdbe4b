// Convergence diagnostics, as defined by Vehtari, Gelman, Simpson, Carpenter and Burkner (2021).
#pragma once

#include <vector>

#include "math/constants.h"

namespace ordlife {

struct Diagnostics {
  double rhat;
  double ess_bulk;
  double ess_tail;
  double mcse_mean;
};

// Diagnoses any number of quantities over the same chains.
class ChainJudge {
 public:
  ChainJudge(size_t draws, size_t chains);

  // `draws` holds one chain after another.
  Diagnostics diagnose(const Numbers& draws) const;

 private:
  size_t chains_;
  size_t half_;     // of a chain's length
  Numbers scores_;  // the normal scores of ranks 1, 1.5, 2, ...
};

struct Mixing {
  double rhat;
  double effective_size;
};

// Split R-hat and the effective size from batch means, in one pass over one parameter's `chains`.
// Unlike a ChainJudge it neither ranks the draws nor looks at their tails, so a study can
// afford it in every replicate.
Mixing quick_mixing(const std::vector<const Numbers*>& chains);

// Kish's effective size. The weights sum to 1.
double effective_size(Numbers log_weight);

// For importance sampling: both sizes are Kish's, and R-hat is NaN. The weights sum to 1.
Diagnostics diagnose_weights(const Numbers& draws, const Numbers& log_weight);

}  // namespace ordlife
