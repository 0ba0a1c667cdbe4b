// What every Markov chain has: its settings, its own random stream, and its results.
#pragma once

#include <vector>

#include "math/names.h"
#include "math/progress.h"
#include "math/random.h"
#include "model/cloud.h"
#include "model/objective.h"

namespace ordlife {

struct ChainPlan {
  // An adaptive proposal is normal in the coordinates, and is tuned during the warm-up. The others
  // are normal in the parameters themselves, and stay as they are.
  enum Proposal : std::uint8_t { Adaptive, Normal, TruncatedNormal };

  size_t transitions() const { return warmup + kept * thin; }  // in each chain

  size_t kept = 1000;  // in each chain
  size_t warmup = 1000;
  size_t thin = 1;
  size_t chains = 1;

  // Of Metropolis-Hastings.
  bool gibbs = false;
  Proposal proposal = Adaptive;
  Numbers proposal_sd;  // by coordinate; 0 for the normal approximation's

  // Of the no-U-turn sampler.
  double target_acceptance = 0.8;
};

inline constexpr Named<ChainPlan::Proposal> kProposals[] = {
    {"adaptive", ChainPlan::Adaptive},
    {"normal", ChainPlan::Normal},
    {"truncated_normal", ChainPlan::TruncatedNormal}};

// Counts over the no-U-turn sampler's transitions after the warm-up.
struct Trajectories {
  size_t divergent = 0;
  size_t at_depth_limit = 0;
  size_t gradients = 0;
};

struct Chain {
  Chain(Mode start, Seed seed) : mode(std::move(start)), random(seed) {}

  Mode mode;
  Random random;
  Cloud draws;
  double acceptance = 1;  // after the warm-up
  Trajectories trajectories;
};

// Several chains start apart, so that their agreement means something: each this many standard
// deviations from the mode, unless the log density there is lower by more than kLargestFall.
inline constexpr double kScatter = 1.5;
inline constexpr double kLargestFall = 50;

// The draws of `count` chains from `first`, one chain after another.
Cloud pool_draws(std::vector<Chain>& chains, size_t first, size_t count);

}  // namespace ordlife
