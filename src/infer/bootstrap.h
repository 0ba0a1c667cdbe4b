// The parametric bootstrap: samples are redrawn from the fitted model through their own design.
#pragma once

#include <functional>

#include "infer/estimate.h"
#include "math/random.h"

namespace ordlife {

struct BootstrapPlan {
  size_t reps = 1000;
  int threads = 1;
  Seed seed{0};
};

// A redrawn sample and its estimate, which is null if it has none.
struct Redraw {
  size_t index;
  int worker;
  const Sample& sample;
  Distribution& distribution;  // the worker's own
  const Estimate* estimate;
};

// Calls `visit` for each redraw, on any thread. A redraw depends on the seed and its index alone.
void bootstrap(const Model& model, const Sample& sample, const Vector& link,
               const MakeEstimator& make_estimator, const BootstrapPlan& plan,
               const std::function<void(const Redraw&)>& visit);

}  // namespace ordlife
