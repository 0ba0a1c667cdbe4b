#include "montecarlo/chain.h"

namespace ordlife {

Cloud pool_draws(std::vector<Chain>& chains, size_t first, size_t count) {
  Cloud pooled = std::move(chains[first].draws);
  for (size_t i = first + 1; i < first + count; ++i) {
    const Cloud draws = std::move(chains[i].draws);
    pooled.size += draws.size;
    for (size_t j = 0; j < draws.link.size(); ++j) {
      pooled.link[j].insert(pooled.link[j].end(), draws.link[j].begin(), draws.link[j].end());
    }
  }
  return pooled;
}

}  // namespace ordlife
