#include "assess/gof.h"

#include <algorithm>

#include "design/follow-up.h"
#include "design/residuals.h"
#include "design/simulator.h"
#include "infer/criterion-fit.h"
#include "trace/lanes.h"

namespace ordlife {
namespace {

constexpr size_t kKs = 0, kAd = 1, kCvm = 2;
// A cumulative hazard magnifies the rounding of a time.
constexpr double kSameLevel = 1e-9;
// A redrawn distance this near to the sample's own, in relative terms, reaches it.
constexpr double kSameDistance = 1e-6;

bool is_censored(const Sample& sample) {
  return std::any_of(sample.begin(), sample.end(),
                     [](const Part& part) { return part.scheme->is_censored(part.units); });
}

// The integral of gap^2 / v as v rises by the factor exp(log_ratio), and the gap moves in step with
// it between `from` and `to`. For a short rise the closed form cancels, and Simpson's rule is
// used.
double integral_over_v(double from, double to, double log_ratio) {
  constexpr double kShortRise = 1e-4;
  const double rise = std::expm1(log_ratio), change = to - from;
  if (log_ratio < kShortRise) {
    return rise * (square(from) + square(from + to) / (1 + rise / 2) + square(to) / (1 + rise)) / 6;
  }
  const double at_zero = from - change / rise;
  return (at_zero == 0 ? 0 : square(at_zero) * log_ratio) + change * (from + at_zero + change / 2);
}

// The model's and the estimate's cumulative hazards at one time.
struct Cumhazards {
  double model = 0, estimate = 0;
  double gap() const { return std::exp(-model) - std::exp(-estimate); }
};

// Adds the integrals of a stretch in which the estimate is linear in the model's F: it is flat, or
// its mass is spread as the model would spread it. 1 / (F S) = 1 / F + 1 / S.
void add_stretch(Distances& sums, const Cumhazards& start, const Cumhazards& end) {
  if (!(end.model > start.model)) return;
  const double from = start.gap(), to = end.gap(), cumhaz = end.model - start.model;
  const double chance = -std::exp(-start.model) * std::expm1(-cumhaz);
  sums[kAd] += integral_over_v(from, to, std::log1p(chance / std::abs(std::expm1(-start.model)))) +
               integral_over_v(to, from, cumhaz);
  sums[kCvm] += chance * (square(from) + from * to + square(to)) / 3;
}

// Minus the log of 1 - weight * (the chance of failing under `cumhaz`).
double weighted(double cumhaz, double weight) {
  constexpr double kWhole = 1 - 1e-6;  // at_risk is as exact as the estimate
  return weight > kWhole ? cumhaz : -std::log1p(weight * std::expm1(-cumhaz));
}

// The level from which the curves are compared. Left-censored lifetimes show little below the first
// bound, so the range starts there, unless nothing would be left of it.
double start_of_range(const std::vector<Observation>& observations) {
  double first_bound = kInf, last_bound = 0;
  bool has_left_censored = false;
  for (const Observation& seen : observations) {
    const bool is_left_censored = how_seen(seen, 0) == Seen::Left;
    has_left_censored = has_left_censored || is_left_censored;
    first_bound = std::min(first_bound, is_left_censored ? seen.upper : seen.lower);
    last_bound = std::max(last_bound, seen.upper < kInf ? seen.upper : seen.lower);
  }
  return has_left_censored && first_bound < last_bound ? first_bound : 0;
}

// Where an end of the support is estimated by an extreme value, that value's residual is 0 or
// infinite, but for rounding, in every sample. It says nothing about the fit.
Distances distances_at(const Sample& sample, bool as_censored, const Model& model,
                       Population population, RankLaw& ranks) {
  constexpr double kLeastResidual = 1e-10, kGreatestResidual = 25;
  const bool has_free_end = model.moves_end(Tail::Lower) || model.moves_end(Tail::Upper);
  const double greatest = model.moves_end(Tail::Upper) ? kGreatestResidual : kInf;
  const auto is_forced = [&](double residual) {
    return has_free_end && !(residual > kLeastResidual && residual < greatest);
  };
  if (as_censored) {
    std::vector<Observation> seen = exponential_observations(sample, population, ranks);
    const auto is_at_top = [&](const Observation& one) {
      return one.lower == one.upper && is_forced(one.lower);
    };
    seen.erase(std::remove_if(seen.begin(), seen.end(), is_at_top), seen.end());
    return censored_distances(seen);
  }
  const Numbers values = exponential_residuals(sample, population, ranks);
  std::vector<Residual> residuals;
  residuals.reserve(values.size());
  auto value = values.begin();
  for (const Part& part : sample) {
    for (size_t i = 0; i < part.units.size; ++i, ++value) {
      if (!is_forced(*value)) residuals.push_back({*value, part.units.count_of(i)});
    }
  }
  return distances(std::move(residuals));
}

// Samples that are tested with one seed would all be ranked among the same few draws, and so be
// rejected too often or too seldom together. A rounded distance tells them apart in any order or
// unit.
BootstrapPlan with_own_stream(BootstrapPlan plan, const Distances& observed) {
  constexpr double kStreams = 1e4;
  plan.seed = plan.seed.child(std::llround(std::fmin(observed[kKs], 1) * kStreams));
  return plan;
}

}  // namespace

Distances distances(std::vector<Residual> residuals) {
  double n = 0, zeros = 0, least_positive = kInf;
  for (auto& [value, count] : residuals) {
    if (std::isnan(value)) value = kInf;
    n += count;
    if (value > 0) {
      least_positive = std::min(least_positive, value);
    } else {
      zeros += count;
    }
  }
  std::sort(residuals.begin(), residuals.end(),
            [](const Residual& a, const Residual& b) { return a.value < b.value; });

  // A failure at 0 was rounded down, and would make the Anderson-Darling distance infinite in any
  // model. Such failures take their expected places below the first positive one.
  double below = 0;
  for (auto& [value, count] : residuals) {
    if (value > 0 || least_positive == kInf) break;
    value = least_positive * (below + (count + 1) / 2) / (zeros + 1);
    below += count;
  }

  double ks = 0, ad = -n, cvm = 0;
  Lanes log_survival{}, log_cdf{}, cdf{};
  below = 0;
  for (size_t i = 0; i < residuals.size(); ++i) {
    const size_t lane = i % kLanes;
    if (lane == 0) {
      const int size = static_cast<int>(std::min<size_t>(kLanes, residuals.size() - i));
      for (int k = 0; k < size; ++k) log_survival[k] = -residuals[i + k].value;
      compute(log_cdf, size, Op::Log1mexp, log_survival);
      compute(cdf, size, Op::Exp, log_cdf);
    }
    const auto [value, count] = residuals[i];
    const double step = count / n, middle = (below + count / 2) / n;
    const double gap = cdf[lane] - middle;
    ks = std::max(ks, std::abs(gap) + step / 2);
    ad -= 2 * count * (middle * log_cdf[lane] - (1 - middle) * value);
    cvm += count * (square(gap) + square(step) / 12);
    below += count;
  }
  return {ks, ad, cvm};
}

Distances censored_distances(const std::vector<Observation>& observations) {
  if (observations.empty()) return {};
  const std::vector<Cell> cells = turnbull(observations, kSameLevel);
  const double range_start = start_of_range(observations) * (1 - kSameLevel);
  double units = 0;
  for (const Observation& seen : observations) units += seen.count;
  Distances sums{};
  Cumhazards start;
  for (size_t k = 0; k < cells.size(); ++k) {
    const Cell& cell = cells[k];
    const double unfailed = units * std::exp(-start.estimate);
    const double weight = unfailed > 0 ? cell.at_risk / unfailed : 1;
    const double begin = cells[k > 0 ? k - 1 : 0].end;
    const Cumhazards end{start.model + weighted(cell.end - begin, weight),
                         start.estimate + weighted(cell.cumhaz, weight)};
    const Cumhazards before_end{end.model, cell.is_exact ? start.estimate : end.estimate};
    if (begin >= range_start) {
      add_stretch(sums, start, before_end);
      sums[kKs] = std::max(sums[kKs], std::abs(before_end.gap()));
    }
    if (cell.end >= range_start) sums[kKs] = std::max(sums[kKs], std::abs(end.gap()));
    start = end;
  }
  // Once every unit has failed, the estimate is known to the end of time.
  if (start.estimate == kInf) add_stretch(sums, start, {kInf, kInf});
  return {sums[kKs], units * sums[kAd], units * sums[kCvm]};
}

FitTest test_fit(const Model& model, const Sample& sample, const Vector& link, Criterion criterion,
                 const BootstrapPlan& plan) {
  struct Tally {
    std::array<size_t, 3> reached{};
    size_t failed = 0;
  };
  Distribution distribution(model.row_family(), Scale::Link);
  std::vector<RankLaw> ranks(plan.threads);
  const bool censored = is_censored(sample);
  FitTest test{
      distances_at(sample, censored, model, model.population(distribution, link), ranks[0]), {}, 0};
  std::vector<Tally> tallies(plan.threads);
  bootstrap(model, sample, link, refitting(criterion, model, link),
            with_own_stream(plan, test.statistic), [&](const Redraw& redraw) {
              Tally& tally = tallies[redraw.worker];
              if (redraw.estimate == nullptr && (model.size() > 0 || never_ends(redraw.sample))) {
                ++tally.failed;
                return;
              }
              const Distances found = distances_at(
                  redraw.sample, censored || is_censored(redraw.sample), model,
                  model.population(redraw.distribution,
                                   redraw.estimate != nullptr ? redraw.estimate->link : link),
                  ranks[redraw.worker]);
              for (size_t i = 0; i < found.size(); ++i) {
                if (found[i] >= test.statistic[i] * (1 - kSameDistance)) ++tally.reached[i];
              }
            });
  for (const Tally& tally : tallies) test.failed += tally.failed;
  for (size_t i = 0; i < test.p_value.size(); ++i) {
    size_t reached = 1;
    for (const Tally& tally : tallies) reached += tally.reached[i];
    test.p_value[i] =
        static_cast<double>(reached) / static_cast<double>(plan.reps - test.failed + 1);
  }
  return test;
}

}  // namespace ordlife
