#pragma once

#include <algorithm>
#include <map>
#include <optional>

#include "design/rank-law.h"
#include "design/units.h"

namespace ordlife {

struct Ranks {
  Numbers rank, set_size;
  std::optional<double> rho;  // none if it is to be estimated
};

// Pooled, the units of a ranked set sample follow the mixture of their ranks' laws.
class RankMixture {
 public:
  // `rho` stands in for an unknown one.
  RankMixture(const Ranks& ranks, const Units& units, double rho)
      : rho_(ranks.rho.value_or(rho)), size_(units.total()) {
    for (size_t i = 0; i < units.size; ++i)
      counts_[{ranks.set_size[i], ranks.rank[i]}] += units.count_of(i);
  }

  // Then the mixture is the parent law.
  bool is_balanced() const {
    return std::all_of(counts_.begin(), counts_.end(), [&](const auto& entry) {
      const auto [m, r] = entry.first;
      const auto next = counts_.find({m, r < m ? r + 1 : 1});
      return next != counts_.end() && next->second == entry.second;
    });
  }

  // At a point given by the parent's log cumulative hazard. Each tail is summed for itself.
  double log_survival(double log_cumhaz, RankLaw& law) const {
    double cdf = 0, log_sum = -kInf;
    for (const auto& [set, count] : counts_) {
      const double log_survival = law.log_survival(log_cumhaz, set.second, set.first, rho_);
      cdf -= count / size_ * std::expm1(log_survival);
      log_sum = log_add(log_sum, std::log(count / size_) + log_survival);
    }
    return cdf < 0.5 ? std::log1p(-cdf) : log_sum;
  }

 private:
  std::map<std::pair<double, double>, double> counts_;  // by set size and rank
  double rho_, size_;
};

}  // namespace ordlife
