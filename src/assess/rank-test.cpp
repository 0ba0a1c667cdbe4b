#include "assess/rank-test.h"

#include <algorithm>
#include <map>

#include "math/threads.h"

namespace ordlife {
namespace {

using Strata = std::map<double, std::vector<size_t>>;

// Ties count as half.
double discordance(const Strata& strata, const Numbers& x) {
  Numbers lower;  // the sorted values of the strata so far
  double discordant = 0, pairs = 0;
  for (const auto& [position, units] : strata) {
    for (size_t unit : units) {
      const auto [from, to] = std::equal_range(lower.begin(), lower.end(), x[unit]);
      discordant += static_cast<double>(lower.end() - to) + static_cast<double>(to - from) / 2;
    }
    pairs += static_cast<double>(lower.size() * units.size());
    const auto old_size = static_cast<std::ptrdiff_t>(lower.size());
    for (size_t unit : units) lower.push_back(x[unit]);
    std::sort(lower.begin() + old_size, lower.end());
    std::inplace_merge(lower.begin(), lower.begin() + old_size, lower.end());
  }
  return discordant / pairs;
}

}  // namespace

RankTest test_ranking(const Numbers& values, const Numbers& rank, const Numbers& set_size,
                      size_t reps, Seed seed) {
  Strata strata;
  for (size_t i = 0; i < values.size(); ++i) strata[rank[i] / (set_size[i] + 1)].push_back(i);
  RankTest test{discordance(strata, values), 0, 1};

  // Simulated samples get the observed values, in their own order, and so the same ties.
  Numbers sorted = values, x(values.size());
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::pair<double, size_t>> odds(values.size());
  Random random(seed);
  for (size_t rep = 0; rep < reps; ++rep) {
    check_interrupt();
    for (size_t i = 0; i < values.size(); ++i) {
      const double below = random.gamma(rank[i]);
      odds[i] = {below / random.gamma(set_size[i] - rank[i] + 1), i};
    }
    std::sort(odds.begin(), odds.end());
    for (size_t i = 0; i < values.size(); ++i) x[odds[i].second] = sorted[i];
    const double simulated = discordance(strata, x);
    test.expected += simulated / static_cast<double>(reps);
    if (simulated >= test.statistic) ++test.p_value;
  }
  test.p_value /= static_cast<double>(reps + 1);
  return test;
}

}  // namespace ordlife
