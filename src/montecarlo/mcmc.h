// Metropolis-Hastings and Metropolis within Gibbs. Chains run side by side, one in each vector
// lane, whether they share a density or each have their own.
#pragma once

#include "montecarlo/chain.h"

namespace ordlife {

// Runs up to kLanes chains. Chain i is lane i of the objective's batches.
void run_chains(Objective& objective, const ChainPlan& plan, Chain* chains, int count,
                Progress& progress);

}  // namespace ordlife
