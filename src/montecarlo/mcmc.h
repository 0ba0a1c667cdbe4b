// Metropolis-Hastings and Metropolis within Gibbs. Chains run side by side, one in each vector
// lane, whether they share a sample or each have their own.
#pragma once

#include <vector>

#include "infer/mode.h"
#include "math/random.h"
#include "model/cloud.h"

namespace ordlife {

struct ChainPlan {
  // An adaptive proposal is normal in the coordinates, and is tuned during the warm-up. The others
  // are normal in the parameters themselves, and stay as they are.
  enum Proposal : std::uint8_t { Adaptive, Normal, TruncatedNormal };

  size_t kept = 1000;  // in each chain
  size_t warmup = 1000;
  size_t thin = 1;
  size_t chains = 1;
  bool gibbs = false;
  Proposal proposal = Adaptive;
  Vector proposal_sd{};  // by coordinate; 0 for the normal approximation's
};

struct Chain {
  Chain(const Mode& start, const Rows& sample, Seed seed)
      : mode(start), rows(&sample), random(seed) {}

  Mode mode;
  const Rows* rows;
  Random random;
  Cloud draws;
  double acceptance = 1;  // of the Metropolis steps after the warm-up
};

// Runs any number of chains, and leaves the objective observing the first one's sample.
void run_chains(ModelObjective& objective, const ChainPlan& plan, std::vector<Chain>& chains);

// The draws of `count` chains from `first`, one chain after another.
Cloud pool_draws(std::vector<Chain>& chains, size_t first, size_t count);

}  // namespace ordlife
