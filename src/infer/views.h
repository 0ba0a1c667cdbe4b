// What plots show of a fit.
#pragma once

#include "infer/posterior.h"
#include "model/model-objective.h"

namespace ordlife {

// A coefficient's prior and posterior densities, over nearly all of the posterior.
struct MarginalView {
  MarginalView(ModelObjective& objective, Posterior& posterior, int j, int points);

  Numbers x;
  Numbers density;  // NaN for draws, which have none
  Numbers log_prior;
  bool has_proper_prior;
  bool is_logged;  // whether x belongs on a log axis
};

}  // namespace ordlife
