// A mixture's last weight is what the others leave. Where there are several others, no coordinate
// goes to infinity as it vanishes, so a posterior in the coordinates ends there at a cliff.
#pragma once

#include "model/model-objective.h"

namespace ordlife {

// The sum of the logs of all such weights, with its derivatives in the links.
Expansion log_last_weights(const Model& model, const Vector& link);

// While one of these lives, a posterior is multiplied by those weights. Then it falls there as it
// does at any other end of a range, and has a mode and ridges to guide the methods.
class SlopingCliffs {
 public:
  explicit SlopingCliffs(ModelObjective& posterior) : posterior_(posterior) {
    if (posterior.model().family().composition) posterior.set_barrier_weight(1);
  }
  SlopingCliffs(const SlopingCliffs&) = delete;
  SlopingCliffs& operator=(const SlopingCliffs&) = delete;
  ~SlopingCliffs() { posterior_.set_barrier_weight(0); }

 private:
  ModelObjective& posterior_;
};

}  // namespace ordlife
