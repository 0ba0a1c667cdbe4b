// What a design is expected to use up, by simulation. Its parts run side by side.
#pragma once

#include "design/scheme.h"

namespace ordlife {

struct SimulatedMean {
  double mean;
  double standard_error;
};

struct DesignCost {
  SimulatedMean failures;
  SimulatedMean duration;  // infinite if some test never ended
  double unfinished;       // the share of such tests
};

DesignCost design_cost(const Sample& design, Population population, size_t reps, Seed seed);

}  // namespace ordlife
