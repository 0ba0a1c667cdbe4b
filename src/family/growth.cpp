#include "family/growth.h"

namespace ordlife {
namespace {

// log(1 - exp(-growth)).
double log_cdf_at(double log_growth) {
  return log_growth < kLogEpsilon ? log_growth : log1mexp(-std::exp(log_growth));
}

}  // namespace

Growth::Growth(bool is_record, double rank, double size)
    : is_record_(is_record),
      rank_(rank),
      size_(size),
      log_constant_(is_record ? rank * std::log(size) - log_gamma(rank)
                              : log_rank_constant(rank, size)),
      mean_(rank / size),
      relative_sd_(1 / std::sqrt(rank)) {
  if (!is_record) {
    const double all = size + 1, left = size - rank + 1;
    mean_ = log_gamma_derivative(all, 1) - log_gamma_derivative(left, 1);
    relative_sd_ = std::sqrt(log_gamma_derivative(left, 2) - log_gamma_derivative(all, 2)) / mean_;
  }
  // The extremes of large samples are skewed, and need the finer steps.
  constexpr double kResolved = 1e-11;
  for (const double step : {0.125, 0.09, 0.0625}) {
    rule = place_nodes(step, 0);
    midway = place_nodes(step, step / 2);
    if (std::abs(rule.alternating_weight) < kResolved) break;
  }
}

// Nodes are even in log growth above the centre, and thin out double-exponentially below it.
Growth::Rule Growth::place_nodes(double step, double shift) const {
  constexpr double kLastLogWeight = -1e6;
  double total = 0, alternating = 0;
  const auto place = [&](std::vector<Node>& side, int first, int direction) {
    for (int k = first; side.empty() || side.back().log_weight > kLastLogWeight; k += direction) {
      const double t = k * step + shift, stretch = std::exp(-t - 1);
      const double log_growth = std::log(mean_) + relative_sd_ * (t - stretch);
      const double log_weight =
          log_density(log_growth) + log_growth + std::log(step * relative_sd_ * (1 + stretch));
      side.push_back({log_growth, log_weight, k % 2 == 0 ? 1.0 : -1.0});
      total += std::exp(log_weight);
      alternating += side.back().parity * std::exp(log_weight);
    }
  };
  Rule result;
  place(result.rising, 0, 1);
  place(result.falling, -1, -1);
  // The density's constant loses digits in a large sample.
  const double log_total = std::log(total);
  for (Node& node : result.rising) node.log_weight -= log_total;
  for (Node& node : result.falling) node.log_weight -= log_total;
  result.alternating_weight = alternating / total;
  return result;
}

double Growth::log_density(double log_growth) const {
  const double growth = std::exp(log_growth);
  if (growth == kInf || log_growth == -kInf) return -kInf;
  if (is_record_) return log_constant_ + (rank_ - 1) * log_growth - size_ * growth;
  return log_constant_ + (rank_ - 1) * log_cdf_at(log_growth) - (size_ - rank_ + 1) * growth;
}

double Growth::log_tail(double log_growth, Tail tail) const {
  if (rank_ == 1) {
    return tail == Tail::Upper ? -size_ * std::exp(log_growth)
                               : log_cdf_at(log_growth + std::log(size_));
  }
  if (is_record_) return log_incomplete_gamma(rank_, log_growth + std::log(size_), tail);
  const double logit_cdf = log_cdf_at(log_growth) + std::exp(log_growth);
  return tail == Tail::Upper ? log_rank_survival(logit_cdf, rank_, size_)
                             : log_rank_survival(-logit_cdf, size_ - rank_ + 1, size_);
}

Numbers Growth::breaks() const {
  constexpr size_t kNodesApart = 16;
  constexpr double kLogNegligible = -50;
  Numbers breaks = {rule.rising.front().log_growth};
  for (const auto* side : {&rule.rising, &rule.falling}) {
    for (size_t i = 1; i < side->size(); ++i) {
      const bool is_last = (*side)[i].log_weight < kLogNegligible;
      if (is_last || i % kNodesApart == 0) breaks.push_back((*side)[i].log_growth);
      if (is_last) break;
    }
  }
  std::sort(breaks.begin(), breaks.end());
  return breaks;
}

}  // namespace ordlife
