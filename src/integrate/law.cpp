#include "integrate/law.h"

#include <algorithm>
#include <numeric>

#include "math/adaptive.h"
#include "math/roots.h"

namespace ordlife {

// The integral of median - Q(p) up to p = 1/2, along u = -log(2 p).
double Law::shortfall() {
  constexpr double kTolerance = 1e-7, kLargestError = 2e-5;
  constexpr double kRounding = 1e-14;
  const double median = quantile(0.5);
  AdaptiveIntegral integral(1, [&](const auto& u, auto& values) {
    for (size_t i = 0; i < u.size(); ++i) {
      const double p = std::exp(-u[i]) / 2;
      values[0][i] = (median - quantile(p)) * p;
    }
  });
  integral.add(0, 6);
  integral.add(6, 26);
  const double error = integral.refine(kTolerance, [&](const auto& total, size_t /*k*/) {
    return total[0].size + kRounding * std::abs(median) / kTolerance;
  });
  if (error > kLargestError) {
    throw Error(Cause::Numerical, "The integral of the absolute loss has not settled.");
  }
  return integral.total()[0].value;
}

// Newton's method inside a bracket, on the log of the nearer tail.
SmoothLaw::Solution SmoothLaw::solve(double p, double guess) const {
  constexpr int kMostSteps = 300;
  constexpr double kUnresolvedTail = 1e-12;
  if (!(lowest < highest)) return {lowest, kInf};
  RootBracket bracket{lowest, highest};
  double reach = spread, density = 0;
  double z =
      std::clamp(std::isnan(guess) ? centre + spread * normal_quantile(p) : guess, lowest, highest);
  for (int i = 0; i < kMostSteps; ++i, reach *= 2) {
    const Point here = at(z);
    if (std::isnan(here.cdf)) break;
    density = here.density;
    bracket.narrow(z, !(here.cdf < p));
    const double tail = p < 0.5 ? here.cdf : 1 - here.cdf;
    const double gap = std::log(p < 0.5 ? p / tail : tail / (1 - p));
    const double step = gap * tail / density;
    // Beside an end of the support, steps are small however far off the answer is.
    if (std::abs(step) < 1e-9 * spread && std::abs(gap) < 1e-3) return {z + step, density};
    double next = z + std::clamp(step, -reach, reach);
    if (!(next > bracket.low && next < bracket.high) || (i > 20 && i % 2 == 0)) {
      next = std::clamp(bracket.middle(), z - reach, z + reach);
    }
    if (next == z || bracket.width() < 1e-13 * spread) return {z, density};
    z = next;
  }
  // A probability within rounding of 0 or 1 may never be reached.
  if (p < kUnresolvedTail && bracket.low == -kInf) return {-kInf, 0};
  if (1 - p < kUnresolvedTail && bracket.high == kInf) return {kInf, 0};
  throw Error(Cause::Numerical, "The search for the posterior's quantile at " + format_number(p) +
                                    " has not settled. Use method = \"mcmc\".");
}

// The ends of an interval at which the density is equal.
std::pair<SmoothLaw::Solution, SmoothLaw::Solution> SmoothLaw::balanced_ends(double level) const {
  const double outside = 1 - level;
  Solution lower{kNaN, 0}, upper{kNaN, 0};
  const auto imbalance = [&](double split) {
    const double p = outside * logistic(split);
    lower = solve(p, lower.z);
    upper = solve(p + level, upper.z);
    return std::log(lower.density / upper.density) - transform.log_slope(lower.z) +
           transform.log_slope(upper.z);
  };
  if (const std::optional<double> split = solve_rising(imbalance, 0, 1, 15, 1e-8)) {
    imbalance(*split);
  } else {
    imbalance(0);
  }
  return {lower, upper};
}

// Where the width stops falling, by a five-point difference that is wide enough to span spikes.
std::optional<Interval> SmoothLaw::balanced_on_average(double level) {
  constexpr double kStep = 0.25;
  const auto interval = [&](double split) {
    const double p = (1 - level) * logistic(split);
    return Interval{quantile(p), quantile(p + level)};
  };
  const auto growth = [&](double split) {
    const auto across = [&](double reach) {
      return interval(split + reach).width() - interval(split - reach).width();
    };
    return 8 * across(kStep) - across(2 * kStep);
  };
  const std::optional<double> split = solve_rising(growth, 0, 1, 7, 1e-3);
  return split ? std::optional(interval(*split)) : std::nullopt;
}

// The shortest interval by its width alone: each round tries a few ways to split the tails, and
// closes in on the best.
Interval SmoothLaw::searched(double level) {
  Interval best{-kInf, kInf};
  double centre_p = (1 - level) / 2, step = (1 - level) / 8;
  for (int reach : {3, 1, 1, 1, 1}) {
    const double from = centre_p;
    for (int i = -reach; i <= reach; ++i) {
      const double p = from + i * step;
      const Interval trial{quantile(p), quantile(p + level)};
      if (!(trial.width() < best.width())) continue;
      best = trial;
      centre_p = p;
    }
    step /= 2;
  }
  return best;
}

Interval SmoothLaw::shortest(double level) {
  constexpr double kSurelyShorter = 1e-4;
  const auto [lower, upper] = balanced_ends(level);
  const Interval balanced{transform.value(lower.z), transform.value(upper.z)};
  Interval best = may_have_spikes ? balanced_on_average(level).value_or(balanced) : balanced;
  const auto consider = [&](const Interval& other, double margin) {
    if (other.width() < best.width() * (1 - margin)) best = other;
  };
  consider(balanced, kSurelyShorter);
  consider({transform.value(lowest), quantile(level)}, 0);
  if (transform.value(highest) < kInf) consider({quantile(1 - level), transform.value(highest)}, 0);
  if (may_have_dips) consider(searched(level), kSurelyShorter);
  return best;
}

double SmoothLaw::distance(const SmoothLaw& other) const {
  double largest = 0;
  for (double p : {0.005, 0.025, 0.05, 0.5, 0.95, 0.975, 0.995}) {
    const double z = solve(p, kNaN).z;
    const double in_probability = std::abs(other.at(z).cdf - p);
    if (in_probability < largest) continue;
    const double moved = other.solve(p, z).z;
    if (std::abs(moved - z) <= 1e-6 * spread) continue;
    const double in_value = std::abs(transform.value(moved) / transform.value(z) - 1);
    largest = std::max(largest, std::fmin(in_probability, in_value));
  }
  return largest;
}

double SmoothLaw::hpd_shift(const SmoothLaw& other) const {
  // A normal law's interval slides by a width for each 4 * 1.96^2 of tilt in its log density.
  constexpr double kTiltPerWidth = 15;
  const auto [lower, upper] = balanced_ends(0.95);
  const double tilt = std::log(other.at(lower.z).density / lower.density) -
                      std::log(other.at(upper.z).density / upper.density);
  const auto [other_lower, other_upper] = other.balanced_ends(0.95);
  const double width = transform.value(upper.z) - transform.value(lower.z);
  const auto shift = [&](double from, double to) {
    const double end = transform.value(from);
    return std::abs(transform.value(to) - end) / std::max(width, std::abs(end));
  };
  double largest = 0;
  for (double sign : {std::abs(tilt) / kTiltPerWidth, shift(lower.z, other_lower.z),
                      shift(upper.z, other_upper.z)}) {
    largest = std::fmax(largest, sign);
  }
  return largest;
}

EmpiricalLaw::EmpiricalLaw(Numbers values, const Numbers& weights) : values_(std::move(values)) {
  if (weights.empty()) return;
  std::vector<std::pair<double, double>> pairs(values_.size());
  for (size_t i = 0; i < pairs.size(); ++i) pairs[i] = {values_[i], weights[i]};
  std::sort(pairs.begin(), pairs.end());
  for (size_t i = 0; i < pairs.size(); ++i) {
    values_[i] = pairs[i].first;
    below_.push_back(pairs[i].second + (i > 0 ? below_.back() : 0));
  }
}

// Without weights, R's default definition.
double EmpiricalLaw::quantile(double p) {
  if (!below_.empty()) {
    return values_[std::lower_bound(below_.begin(), below_.end() - 1, p) - below_.begin()];
  }
  const double place = p * static_cast<double>(values_.size() - 1);
  const auto nth = values_.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(values_.begin(), nth, values_.end());
  const double fraction = place - std::floor(place);
  if (fraction == 0 || !std::isfinite(*nth)) return *nth;
  return *nth + fraction * (*std::min_element(nth + 1, values_.end()) - *nth);
}

double EmpiricalLaw::shortfall() {
  const double median = quantile(0.5);
  double sum = 0;
  for (size_t i = 0; i < values_.size(); ++i) {
    if (!(values_[i] < median)) continue;
    const double weight = below_.empty() ? 1 / static_cast<double>(values_.size())
                                         : below_[i] - (i > 0 ? below_[i - 1] : 0);
    sum += weight * (median - values_[i]);
  }
  return sum;
}

Interval EmpiricalLaw::shortest(double level) {
  const size_t size = values_.size();
  const size_t gap =
      std::min(static_cast<size_t>(std::round(level * static_cast<double>(size))), size - 1);
  if (below_.empty()) {  // Only the two tails need to be in order.
    const auto tail = static_cast<std::ptrdiff_t>(std::min(size - gap, size / 2));
    std::nth_element(values_.begin(), values_.begin() + tail, values_.end());
    std::nth_element(values_.begin() + tail, values_.end() - tail - (tail == 0 ? 1 : 0),
                     values_.end());
    std::sort(values_.begin(), values_.begin() + tail);
    std::sort(values_.end() - tail, values_.end());
  }
  Interval best{-kInf, kInf};
  for (size_t first = 0, last = 0; first < size; ++first) {
    if (below_.empty()) last = first + gap;
    while (last < below_.size() && below_[last] - (first > 0 ? below_[first - 1] : 0) < level)
      ++last;
    if (last >= size) break;
    if (first == 0 || values_[last] - values_[first] < best.width()) {
      best = {values_[first], values_[last]};
    }
  }
  return best;
}

}  // namespace ordlife
