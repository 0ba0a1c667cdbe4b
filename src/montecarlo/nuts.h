// The no-U-turn sampler of Hoffman and Gelman (2014), in its multinomial form. A trajectory
// doubles, forwards or backwards, until it turns back on itself; the next draw is one of its
// states, each with weight exp(-energy). The warm-up tunes the step and a dense metric.
#pragma once

#include "montecarlo/chain.h"

namespace ordlife {

// Each transition is a step of `progress`.
void run_nuts(Objective& objective, const ChainPlan& plan, Chain& chain, Progress& progress);

}  // namespace ordlife
