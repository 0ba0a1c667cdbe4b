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
  bool is_logged;  // whether x is evenly spaced in its log
};

// The objective, as a density of the links, over a lattice in the first two of them, with the first
// changing fastest. Any others are at their best, which is sought from `link`.
Numbers surface_view(ModelObjective& objective, const Vector& link, const Numbers& first,
                     const Numbers& second);

}  // namespace ordlife
