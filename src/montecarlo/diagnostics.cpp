#include "montecarlo/diagnostics.h"

#include <numeric>

#include "integrate/law.h"
#include "math/linear.h"
#include "math/threads.h"
#include "trace/kernels.h"

namespace ordlife {
namespace {

// Of term(0), ..., term(count - 1). Several running sums let the processor overlap its additions.
template <class Term>
double sum_of(size_t count, const Term& term) {
  constexpr size_t kWays = 8;
  std::array<double, kWays> sums{};
  size_t i = 0;
  for (; i + kWays <= count; i += kWays) {
#pragma GCC unroll 8
    for (size_t way = 0; way < kWays; ++way) sums[way] += term(i + way);
  }
  double total = std::accumulate(sums.begin(), sums.end(), 0.0);
  for (; i < count; ++i) total += term(i);
  return total;
}

double mean_of(const double* x, size_t count) {
  return sum_of(count, [&](size_t i) { return x[i]; }) / static_cast<double>(count);
}

double variance_of(const double* x, size_t count) {
  const double mean = mean_of(x, count);
  return sum_of(count, [&](size_t i) { return square(x[i] - mean); }) /
         static_cast<double>(count - 1);
}

// The sum of x[i] x[i + lag] within each series of `length`, where they lie one after another.
double lagged_product(const Numbers& series, size_t length, size_t lag) {
  double total = 0;
  for (size_t first = 0; first < series.size(); first += length) {
    const double *x = &series[first], *later = x + lag;
    total += sum_of(length - lag, [&](size_t i) { return x[i] * later[i]; });
  }
  return total;
}

// Chains of equal length, one after another. Those that mix need only a few autocovariances, which
// are quickest summed one by one; a Fourier transform gives the rest if they are asked for.
class Chains {
 public:
  Chains(Numbers x, size_t count)
      : size_(static_cast<double>(x.size())), length_(x.size() / count), centred_(std::move(x)) {
    Numbers means;
    for (size_t first = 0; first < centred_.size(); first += length_) {
      const double mean = means.emplace_back(mean_of(&centred_[first], length_));
      for (size_t i = first; i < first + length_; ++i) centred_[i] -= mean;
    }
    const auto n = static_cast<double>(length_);
    const double variance = autocovariance(0);
    within_ = variance * n / (n - 1);
    total_ = variance + variance_of(means.data(), count);
  }

  double rhat() const { return std::sqrt(total_ / within_); }

  // Geyer's initial monotone sequence.
  double effective_size() {
    const auto correlation = [&](size_t lag) {
      return lag == 0 ? 1 : 1 - (within_ - autocovariance(lag)) / total_;
    };
    if (!(total_ > 0) || length_ < 3) return kNaN;
    double time = -1, last_pair = kInf;
    for (size_t lag = 0;; lag += 2) {
      const double even = correlation(lag), pair = even + correlation(lag + 1);
      if (!(pair > 0) || lag + 5 >= length_) {
        time += pair >= 0 ? even : std::max(even, 0.0);
        break;
      }
      last_pair = std::min(last_pair, pair);
      time += 2 * last_pair;
    }
    return size_ / std::max(time, 1 / std::log10(size_));
  }

 private:
  static constexpr size_t kDirectLags = 512;

  double autocovariance(size_t lag) {
    check_interrupt();
    if (lag < kDirectLags) return lagged_product(centred_, length_, lag) / size_;
    if (products_.empty()) {
      products_.resize(length_);
      for (size_t first = 0; first < centred_.size(); first += length_) {
        check_interrupt();
        add_lagged_products(&centred_[first], length_, products_.data());
      }
    }
    return products_[lag] / size_;
  }

  double size_;
  size_t length_;
  Numbers centred_;
  Numbers products_;
  double within_, total_;
};

// Blom's scores for ranks 1, 1.5, 2, ..., `count`. They lie so close together that most follow
// from an earlier one, to rounding error, by the Taylor series of the normal quantile.
Numbers normal_scores(size_t count) {
  constexpr double kReach = 0.005;
  Numbers scores(2 * count - 1);
  const double spacing = 0.5 / (static_cast<double>(count) + 0.25);
  for (size_t known = 0, i = 0; known < count; known = i) {
    const double z = normal_quantile((static_cast<double>(known) + 1.25) * spacing);
    const double slope = spacing * std::exp(z * z / 2 + kLogRootTwoPi);
    const std::array<double, 4> term = {z / 2, (1 + 2 * z * z) / 6, z * (7 + 6 * z * z) / 24,
                                        (7 + z * z * (46 + 24 * z * z)) / 120};
    for (; i < count; ++i) {
      const double u = slope * static_cast<double>(i - known);
      if (u * std::max(1.0, -z) > kReach) break;
      scores[i] = z + u * (1 + u * (term[0] + u * (term[1] + u * (term[2] + u * term[3]))));
      scores[scores.size() - 1 - i] = -scores[i];
    }
  }
  return scores;
}

// Equal draws in a row, as a rejected proposal leaves them.
struct Run {
  bool operator<(const Run& other) const { return value < other.value; }

  double value;
  std::uint32_t first;
  std::uint32_t count;
};

std::vector<Run> sorted_runs(const Numbers& x) {
  std::vector<Run> runs;
  for (std::uint32_t i = 0; i < x.size(); ++i) {
    if (i == 0 || x[i] != x[i - 1]) runs.push_back({x[i], i, 0});
    ++runs.back().count;
  }
  std::sort(runs.begin(), runs.end());
  return runs;
}

Numbers values_of(const std::vector<Run>& runs) {
  Numbers values;
  for (const Run& run : runs) values.insert(values.end(), run.count, run.value);
  return values;
}

// Sorted runs, as their distances from `centre`. Each side is in order already.
std::vector<Run> fold(std::vector<Run> runs, double centre) {
  const auto above = std::lower_bound(runs.begin(), runs.end(), Run{centre, 0, 0});
  for (Run& run : runs) run.value = std::abs(run.value - centre);
  std::vector<Run> folded(runs.size());
  std::merge(std::make_reverse_iterator(above), runs.rend(), above, runs.end(), folded.begin());
  return folded;
}

// Each draw's entry of normal_scores(). Ties share their mean rank.
Numbers rank_normalise(const std::vector<Run>& sorted, const Numbers& scores) {
  Numbers result((scores.size() + 1) / 2);
  size_t below = 0;
  for (size_t first = 0, end = 0; first < sorted.size(); first = end) {
    size_t tied = sorted[first].count;
    for (end = first + 1; end < sorted.size() && sorted[end].value == sorted[first].value; ++end)
      tied += sorted[end].count;
    for (size_t i = first; i < end; ++i)
      std::fill_n(&result[sorted[i].first], sorted[i].count, scores[2 * below + tied - 1]);
    below += tied;
  }
  return result;
}

// The variance of the mean of series of equal `length`, one after another: their autocovariances
// about that mean, summed while they are positive.
double variance_of_mean(Numbers series, size_t length) {
  const double mean = mean_of(series.data(), series.size());
  for (double& value : series) value -= mean;
  double total = 0;
  for (size_t lag = 0; lag < length; ++lag) {
    const double products = lagged_product(series, length, lag);
    if (!(products > 0)) break;
    total += lag == 0 ? products : 2 * products;
  }
  return total / square(static_cast<double>(series.size()));
}

}  // namespace

Mixing quick_mixing(const std::vector<const Numbers*>& chains) {
  constexpr size_t kBatches = 256;
  const size_t length = chains.front()->size(), half = length / 2, halves = 2 * chains.size();
  const size_t batch = std::clamp<size_t>(half * halves / kBatches, 1, half);
  const size_t batches = half / batch;  // in each half
  const auto used = static_cast<double>(batch * batches);
  Numbers batch_means, half_means;
  double within = 0;
  for (const Numbers* chain : chains) {
    for (size_t first : {size_t{0}, length - half}) {
      const double* x = &(*chain)[first];
      for (size_t b = 0; b < batches; ++b) batch_means.push_back(mean_of(x + b * batch, batch));
      const double mean =
          half_means.emplace_back(mean_of(&batch_means[batch_means.size() - batches], batches));
      within += sum_of(batch * batches, [&](size_t i) { return square(x[i] - mean); }) / (used - 1);
    }
  }
  within /= static_cast<double>(halves);
  const double variance = within * (used - 1) / used + variance_of(half_means.data(), halves);
  return {std::sqrt(variance / within),
          variance / variance_of_mean(std::move(batch_means), batches)};
}

double effective_size(Numbers log_weight) {
  Numbers weight = std::move(log_weight);
  kernels().exp(weight.data(), weight.size(), weight.data());
  return 1 / sum_of(weight.size(), [&](size_t i) { return square(weight[i]); });
}

ChainJudge::ChainJudge(size_t draws, size_t chains)
    : chains_(chains), half_(draws / chains / 2), scores_(normal_scores(2 * chains * half_)) {}

Diagnostics ChainJudge::diagnose(const Numbers& draws) const {
  check_interrupt();
  const size_t length = draws.size() / chains_, halves = 2 * chains_;
  Numbers split;  // A chain of odd length loses its middle draw.
  split.reserve(halves * half_);
  for (size_t chain = 0; chain < chains_; ++chain) {
    for (size_t first : {chain * length, (chain + 1) * length - half_})
      split.insert(split.end(), &draws[first], &draws[first] + half_);
  }
  const std::vector<Run> runs = sorted_runs(split);
  // Quantiles are found far sooner among values that are in order.
  EmpiricalLaw law(split.size() == draws.size() ? values_of(runs) : draws, {});
  const auto tail_size = [&](double p) {
    const double cut = law.quantile(p);
    Numbers below(split.size());
    for (size_t i = 0; i < split.size(); ++i) below[i] = split[i] <= cut ? 1 : 0;
    return Chains(std::move(below), halves).effective_size();
  };
  Chains bulk(rank_normalise(runs, scores_), halves);
  const Chains folded(rank_normalise(fold(runs, law.quantile(0.5)), scores_), halves);
  return {
      std::max(bulk.rhat(), folded.rhat()), bulk.effective_size(),
      std::min(tail_size(0.05), tail_size(0.95)),
      std::sqrt(variance_of(draws.data(), draws.size()) / Chains(split, halves).effective_size())};
}

Diagnostics diagnose_weights(const Numbers& draws, const Numbers& log_weight) {
  double mean = 0, variance = 0;
  for (size_t i = 0; i < draws.size(); ++i) {
    if (const double weight = std::exp(log_weight[i]); weight > 0) mean += weight * draws[i];
  }
  for (size_t i = 0; i < draws.size(); ++i) {
    const double weight = std::exp(log_weight[i]);
    if (weight > 0) variance += square(weight * (draws[i] - mean));
  }
  const double size = effective_size(log_weight);
  return {kNaN, size, size, std::sqrt(variance)};
}

}  // namespace ordlife
