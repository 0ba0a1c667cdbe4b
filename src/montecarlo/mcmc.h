// Metropolis-Hastings and Metropolis within Gibbs. Chains run side by side, one in each vector
// lane, whether they share a density or each have their own.
#pragma once

#include <vector>

#include "math/names.h"
#include "math/random.h"
#include "model/cloud.h"
#include "model/objective.h"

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
  Numbers proposal_sd;  // by coordinate; 0 for the normal approximation's
};

inline constexpr Named<ChainPlan::Proposal> kProposals[] = {
    {"adaptive", ChainPlan::Adaptive},
    {"normal", ChainPlan::Normal},
    {"truncated_normal", ChainPlan::TruncatedNormal}};

struct Chain {
  Chain(Mode start, Seed seed) : mode(std::move(start)), random(seed) {}

  Mode mode;
  Random random;
  Cloud draws;
  double acceptance = 1;  // of the Metropolis steps after the warm-up
};

// Runs up to kLanes chains. Chain i is lane i of the objective's batches.
void run_chains(Objective& objective, const ChainPlan& plan, Chain* chains, int count);

// The draws of `count` chains from `first`, one chain after another.
Cloud pool_draws(std::vector<Chain>& chains, size_t first, size_t count);

}  // namespace ordlife
