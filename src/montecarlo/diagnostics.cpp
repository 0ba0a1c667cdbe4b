#include "montecarlo/diagnostics.h"

#include <numeric>

#include "integrate/law.h"
#include "math/linear.h"
#include "math/threads.h"
#include "trace/kernels.h"

namespace ordlife {
namespace {

double mean_of(const double* x, size_t count) {
  return std::accumulate(x, x + count, 0.0) / static_cast<double>(count);
}

double variance_of(const double* x, size_t count) {
  const double mean = mean_of(x, count);
  double sum = 0;
  for (size_t i = 0; i < count; ++i) sum += square(x[i] - mean);
  return sum / static_cast<double>(count - 1);
}

// Chains of equal length, one after another.
class Chains {
 public:
  Chains(Numbers x, size_t count)
      : size_(static_cast<double>(x.size())), length_(x.size() / count), products_(length_) {
    Numbers means;
    for (size_t first = 0; first < x.size(); first += length_) {
      check_interrupt();
      means.push_back(mean_of(&x[first], length_));
      for (size_t i = first; i < first + length_; ++i) x[i] -= means.back();
      add_lagged_products(&x[first], length_, products_.data());
    }
    const auto n = static_cast<double>(length_);
    within_ = autocovariance(0) * n / (n - 1);
    total_ = autocovariance(0) + variance_of(means.data(), count);
  }

  double rhat() const { return std::sqrt(total_ / within_); }

  // Geyer's initial monotone sequence.
  double effective_size() const {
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
  double autocovariance(size_t lag) const { return products_[lag] / size_; }

  double size_;
  size_t length_;
  Numbers products_;
  double within_, total_;
};

// Ties share their mean rank.
Numbers normal_scores(const Numbers& x) {
  std::vector<size_t> order(x.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return x[a] < x[b]; });
  Numbers scores(x.size());
  for (size_t first = 0, end = 0; first < x.size(); first = end) {
    for (end = first + 1; end < x.size() && x[order[end]] == x[order[first]];) ++end;
    const double rank = static_cast<double>(first + end + 1) / 2;
    const double score = normal_quantile((rank - 0.375) / (static_cast<double>(x.size()) + 0.25));
    for (size_t i = first; i < end; ++i) scores[order[i]] = score;
  }
  return scores;
}

struct Sums {
  double values = 0;
  double squares = 0;
};

// Of x - centre. Several running sums let the processor overlap its additions.
Sums sums_about(const double* x, size_t count, double centre) {
  constexpr size_t kWays = 4;
  std::array<double, kWays> values{}, squares{};
  size_t i = 0;
  for (; i + kWays <= count; i += kWays) {
    for (size_t way = 0; way < kWays; ++way) {
      values[way] += x[i + way] - centre;
      squares[way] += square(x[i + way] - centre);
    }
  }
  for (; i < count; ++i) {
    values[0] += x[i] - centre;
    squares[0] += square(x[i] - centre);
  }
  return {std::accumulate(values.begin(), values.end(), 0.0),
          std::accumulate(squares.begin(), squares.end(), 0.0)};
}

// The variance of the mean of series of equal `length`, one after another: their autocovariances
// about that mean, summed while they are positive.
double variance_of_mean(Numbers series, size_t length) {
  const double mean = mean_of(series.data(), series.size());
  for (double& value : series) value -= mean;
  double total = 0;
  for (size_t lag = 0; lag < length; ++lag) {
    double products = 0;
    for (size_t first = 0; first < series.size(); first += length) {
      const double* x = &series[first];
      products = std::inner_product(x + lag, x + length, x, products);
    }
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
  const double centre = chains.front()->front();
  Numbers batch_means, half_means;
  double within = 0;
  for (const Numbers* chain : chains) {
    for (size_t first : {size_t{0}, length - half}) {
      Sums total;
      for (size_t b = 0; b < batches; ++b) {
        const Sums sums = sums_about(&(*chain)[first + b * batch], batch, centre);
        batch_means.push_back(sums.values / static_cast<double>(batch));
        total.values += sums.values;
        total.squares += sums.squares;
      }
      half_means.push_back(total.values / used);
      within += (total.squares - square(total.values) / used) / (used - 1);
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
  return 1 / sums_about(weight.data(), weight.size(), 0).squares;
}

Diagnostics diagnose_chains(const Numbers& draws, size_t chains) {
  const size_t length = draws.size() / chains, half = length / 2;
  Numbers split;  // A chain of odd length loses its middle draw.
  for (size_t i = 0; i < draws.size(); ++i) {
    if (i % length < half || i % length >= length - half) split.push_back(draws[i]);
  }
  const auto mapped = [&](const auto& f) {
    Numbers result(split.size());
    std::transform(split.begin(), split.end(), result.begin(), f);
    return result;
  };
  EmpiricalLaw law(draws, {});
  const auto tail_size = [&](double p) {
    const double cut = law.quantile(p);
    return Chains(mapped([&](double x) { return x <= cut ? 1 : 0; }), 2 * chains).effective_size();
  };
  const double median = law.quantile(0.5);
  const Chains bulk(normal_scores(split), 2 * chains);
  const Chains folded(normal_scores(mapped([&](double x) { return std::abs(x - median); })),
                      2 * chains);
  return {std::max(bulk.rhat(), folded.rhat()), bulk.effective_size(),
          std::min(tail_size(0.05), tail_size(0.95)),
          std::sqrt(variance_of(draws.data(), draws.size()) /
                    Chains(split, 2 * chains).effective_size())};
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
