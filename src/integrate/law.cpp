#include "integrate/law.h"

#include <algorithm>
#include <numeric>

#include "math/adaptive.h"
#include "math/roots.h"

namespace ordlife {

namespace {

constexpr double kSurelyShorter = 1e-4;  // of an interval's width

// Tukey's lambda approximation, which is good enough to start a search.
double rough_normal_quantile(double p) {
  return 4.91 * (std::pow(p, 0.14) - std::pow(1 - p, 0.14));
}

}  // namespace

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
SmoothLaw::Solution SmoothLaw::solve(double p, const Solution& near) const {
  constexpr int kMostSteps = 300;
  constexpr double kUnresolvedTail = 1e-12;
  if (!(lowest < highest)) return {lowest, kInf, p};
  const auto gap_from = [&](double cdf) {
    return std::log(p < 0.5 ? p / cdf : (1 - cdf) / (1 - p));
  };
  const auto step_from = [&](double gap, const Point& from) {
    return gap * (p < 0.5 ? from.cdf : 1 - from.cdf) / from.density;
  };

  double z = near.z;
  if (const double step = step_from(gap_from(near.p), {near.p, near.density});
      std::isfinite(step)) {
    z += std::clamp(step, -spread, spread);
  }
  z = std::clamp(std::isfinite(z) ? z : centre + spread * rough_normal_quantile(p), lowest,
                 highest);
  RootBracket bracket{lowest, highest};
  double reach = spread;
  for (int i = 0; i < kMostSteps; ++i, reach *= 2) {
    const Point here = at(z);
    if (std::isnan(here.cdf)) break;
    bracket.narrow(z, !(here.cdf < p));
    const double gap = gap_from(here.cdf), step = step_from(gap, here);
    // Beside an end of the support, steps are small however far off the answer is.
    if (std::abs(step) < 1e-7 * spread && std::abs(gap) < 1e-5) return {z + step, here.density, p};
    double next = z + std::clamp(step, -reach, reach);
    if (!(next > bracket.low && next < bracket.high) || (i > 20 && i % 2 == 0)) {
      next = std::clamp(bracket.middle(), z - reach, z + reach);
    }
    if (next == z || bracket.width() < 1e-13 * spread) return {z, here.density, p};
    z = next;
  }
  // A probability within rounding of 0 or 1 may never be reached.
  if (p < kUnresolvedTail && bracket.low == -kInf) return {-kInf, 0, p};
  if (1 - p < kUnresolvedTail && bracket.high == kInf) return {kInf, 0, p};
  throw Error(Cause::Numerical, "The search for the posterior's quantile at " + format_number(p) +
                                    " has not settled. Use method = \"mcmc\".");
}

// Moves both ends at once, with secants for the slopes of the log density of the value. Gives
// nothing unless that density rises at the lower end and falls at the upper, all the way.
std::optional<SmoothLaw::Ends> SmoothLaw::balance_by_newton(double level, double lower,
                                                            double upper) const {
  constexpr int kMostSteps = 12;
  constexpr double kTolerance = 1e-8;  // in spreads
  struct End {
    double z;
    double slope;
    Point point = {};
    double height = kNaN;
  };
  const auto move = [&](End& end, double step) {
    end.z += step;
    end.point = at(end.z);
    const double height = std::log(end.point.density) - transform.log_slope(end.z);
    if (std::abs(step) > 10 * kTolerance * spread) end.slope = (height - end.height) / step;
    end.height = height;
  };
  const double normal_slope = (upper - lower) / (2 * square(spread));
  End low{lower, normal_slope}, high{upper, -normal_slope};
  double low_step = 0, high_step = 0;
  for (int i = 0; i < kMostSteps; ++i) {
    move(low, std::clamp(low_step, -spread, spread));
    move(high, std::clamp(high_step, -spread, spread));
    if (!(low.slope > 0 && high.slope < 0)) break;
    const double missing = level - (high.point.cdf - low.point.cdf),
                 tilt = high.height - low.height;
    const double determinant = high.point.density * low.slope - low.point.density * high.slope;
    low_step = (high.point.density * tilt + high.slope * missing) / determinant;
    high_step = (low.point.density * tilt + low.slope * missing) / determinant;
    if (!std::isfinite(low_step + high_step)) break;
    if (std::abs(low_step) + std::abs(high_step) < kTolerance * spread) {
      return Ends{{low.z + low_step, low.point.density, low.point.cdf},
                  {high.z + high_step, high.point.density, high.point.cdf},
                  level};
    }
  }
  return std::nullopt;
}

// The ends of an interval at which the density is equal, sought from `lower` and `upper`. Failing
// Newton's method, the log odds in which the tails split are found to `tolerance`.
SmoothLaw::Ends SmoothLaw::balance(double level, double lower, double upper,
                                   double tolerance) const {
  if (const std::optional<Ends> found = balance_by_newton(level, lower, upper)) return *found;
  Ends ends{{lower, kNaN, kNaN}, {upper, kNaN, kNaN}, level};
  const auto imbalance = [&](double split) {
    const double p = (1 - level) * logistic(split);
    ends.lower = solve(p, ends.lower);
    ends.upper = solve(p + level, ends.upper);
    return std::log(ends.lower.density / ends.upper.density) - transform.log_slope(ends.lower.z) +
           transform.log_slope(ends.upper.z);
  };
  // Short steps, since far out a grid's density is ragged, and may rise again.
  constexpr double kStep = 2, kReach = 15;
  double root = 0;
  Probe last{0, imbalance(0)};
  const double step = last.value < 0 ? kStep : -kStep;
  while (std::abs(last.at) < kReach && !std::isnan(last.value)) {
    const Probe next{last.at + step, imbalance(last.at + step)};
    if (!std::isnan(next.value) && (next.value < 0) != (last.value < 0)) {
      root = find_root(imbalance, last, next, tolerance);
      break;
    }
    last = next;
  }
  imbalance(root);
  return ends;
}

const SmoothLaw::Ends& SmoothLaw::balanced_ends(double level) {
  if (!balanced_ || balanced_->level != level) {
    const double reach = spread * rough_normal_quantile((1 + level) / 2);
    return balanced_.emplace(balance(level, centre - reach, centre + reach, 1e-6));
  }
  return *balanced_;
}

// Where the width stops falling, by a five-point difference that is wide enough to span spikes.
std::optional<Interval> SmoothLaw::balanced_on_average(Ends ends) const {
  constexpr double kStep = 0.25;
  const auto interval = [&](double split) {
    const double p = (1 - ends.level) * logistic(split);
    ends.lower = solve(p, ends.lower);
    ends.upper = solve(p + ends.level, ends.upper);
    return Interval{transform.value(ends.lower.z), transform.value(ends.upper.z)};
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
Interval SmoothLaw::searched(const Ends& balanced) const {
  const double level = balanced.level;
  Ends ends = balanced;
  Interval best{-kInf, kInf};
  double best_p = (1 - level) / 2, step = (1 - level) / 8;
  for (int reach : {3, 1, 1, 1, 1}) {
    const double from = best_p;
    for (int i = -reach; i <= reach; ++i) {
      ends.lower = solve(from + i * step, ends.lower);
      ends.upper = solve(from + i * step + level, ends.upper);
      const Interval trial{transform.value(ends.lower.z), transform.value(ends.upper.z)};
      if (!(trial.width() < best.width())) continue;
      best = trial;
      best_p = ends.lower.p;
    }
    const double known_width =
        transform.value(balanced.upper.z) - transform.value(balanced.lower.z);
    if (std::abs(best_p - balanced.lower.p) < step && best.width() >= known_width) break;
    step /= 2;
  }
  return best;
}

// The shorter of the intervals that start at the least value and that end at the greatest.
Interval SmoothLaw::shortest_at_end(const Ends& near) const {
  const double least = transform.value(lowest), greatest = transform.value(highest);
  Interval first{-kInf, kInf}, last{-kInf, kInf};
  if (least > -kInf) first = {least, transform.value(solve(near.level, near.upper).z)};
  if (greatest < kInf) last = {transform.value(solve(1 - near.level, near.lower).z), greatest};
  return last.width() < first.width() ? last : first;
}

Interval SmoothLaw::shortest(double level) {
  const Ends ends = balanced_ends(level);
  const Interval balanced{transform.value(ends.lower.z), transform.value(ends.upper.z)};
  Interval best = may_have_spikes ? balanced_on_average(ends).value_or(balanced) : balanced;
  const auto consider = [&](const Interval& other, double margin) {
    if (other.width() < best.width() * (1 - margin)) best = other;
  };
  consider(balanced, kSurelyShorter);
  consider(shortest_at_end(ends), 0);
  if (may_have_dips) consider(searched(ends), kSurelyShorter);
  return best;
}

double SmoothLaw::distance(const SmoothLaw& other) {
  if (landmarks_.empty()) {
    for (double p : {0.005, 0.025, 0.05, 0.5, 0.95, 0.975, 0.995}) landmarks_.push_back(solve(p));
  }
  double largest = 0;
  for (const Solution& own : landmarks_) {
    const Point there = other.at(own.z);
    const double in_probability = std::abs(there.cdf - own.p);
    if (in_probability < largest) continue;
    const double moved = other.solve(own.p, {own.z, there.density, there.cdf}).z;
    if (std::abs(moved - own.z) <= 1e-6 * spread) continue;
    const double in_value = std::abs(transform.value(moved) / transform.value(own.z) - 1);
    largest = std::max(largest, std::fmin(in_probability, in_value));
  }
  return largest;
}

double SmoothLaw::hpd_shift(const SmoothLaw& other) {
  // A normal law's interval slides by a width for each 4 * 1.96^2 of tilt in its log density.
  constexpr double kTiltPerWidth = 15;
  const Ends& ends = balanced_ends(0.95);
  const auto [lower, upper, level] = ends;
  const double width = transform.value(upper.z) - transform.value(lower.z);
  // One at an end of the range depends on a quantile alone. If a third is shorter than both, the
  // density is too ragged to show it.
  if (const Interval at_end = shortest_at_end(ends);
      at_end.width() <= width * (1 + kSurelyShorter)) {
    const Interval inside = searched(ends);
    if (inside.width() < at_end.width() * (1 - kSurelyShorter)) {
      return std::abs(inside.lower - at_end.lower) / at_end.width();
    }
    const bool is_first = at_end.lower == transform.value(lowest);
    const double end = is_first ? at_end.upper : at_end.lower;
    const double moved =
        transform.value(other.solve(is_first ? level : 1 - level, is_first ? upper : lower).z);
    return std::fmax(std::abs(moved - end) / std::max(at_end.width(), std::abs(end)), 0);
  }
  const double tilt = std::log(other.at(lower.z).density / lower.density) -
                      std::log(other.at(upper.z).density / upper.density);
  const Ends moved = other.balance(level, lower.z, upper.z, 1e-3);
  const auto shift = [&](double from, double to) {
    const double end = transform.value(from);
    return std::abs(transform.value(to) - end) / std::max(width, std::abs(end));
  };
  double largest = 0;
  for (double sign : {std::abs(tilt) / kTiltPerWidth, shift(lower.z, moved.lower.z),
                      shift(upper.z, moved.upper.z)}) {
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
