#include "family/expectation.h"

#include <functional>
#include <optional>

#include "family/by-parts.h"
#include "family/quantile.h"
#include "math/threads.h"

namespace ordlife {
namespace {

constexpr size_t kBatch = QuantileSolver::kMostPoints;
using Batch = std::array<double, kBatch>;
using Flags = std::array<bool, kBatch>;

// Of the change at twice the step, which for a smooth integrand is far above the rule's own error.
constexpr double kTolerance = 1e-10;
constexpr double kRounding = 1e-15;
constexpr double kLogNegligible = -40;

// A sum of signed terms, given by the logs of their sizes, that walks out into a tail.
class TailSum {
 public:
  void skip() { skipped_ = true; }
  void start_side() {
    finished_ = diverged_ || undefined_ || skipped_;
    seen_ = 0;
  }

  // Where x has overflowed or reached zero, `known` is false, and the log of the integrand is
  // continued as a straight line in `place`: exact for a tail that follows a power law.
  // Returns the log of the ratio that add() needs, so that a batch can take them all at once.
  double propose(double place, const Growth::Node& node, double log_size, double sign, bool known) {
    quantile_change_ = 0;
    if (known) {
      last_slope_ = slope_;
      slope_ = (log_size - last_log_size_) / (place - last_place_);
      last_place_ = place;
      last_log_size_ = log_size;
      sign_ = sign;
      ++seen_;
    } else if (seen_ >= 3 && std::isfinite(slope_ - last_slope_)) {
      log_size = last_log_size_ + slope_ * (place - last_place_);
      quantile_change_ = std::abs((slope_ - last_slope_) * (place - last_place_));
    } else {
      quantile_change_ = 1;
    }
    log_term_ = node.log_weight + log_size;
    if (!(log_term_ < kInf)) {
      (known && log_term_ == kInf ? diverged_ : undefined_) = true;
      finished_ = true;
    }
    return -std::abs(log_term_ - log_unit_);
  }

  // Adds the proposed term. `ratio` is the smaller of it and the unit, over the larger.
  void add(const Growth::Node& node, double ratio) {
    double term = ratio;
    if (log_term_ > log_unit_) {
      sum_ *= ratio;
      alternating_ *= ratio;
      size_ *= ratio;
      quantile_error_ *= ratio;
      log_unit_ = log_term_;
      term = 1;
    }
    if (log_term_ > -kInf) {
      sum_ += sign_ * term;
      alternating_ += node.parity * sign_ * term;
      size_ += term;
      quantile_error_ += quantile_change_ * term;
    }
    finished_ = log_term_ < log_unit_ + kLogNegligible && node.log_weight < kLogNegligible &&
                log_term_ <= last_log_term_;
    finished_ = finished_ || (log_unit_ == -kInf && node.log_weight < -800);
    last_log_term_ = log_term_;
  }

  void end_side() { diverged_ = diverged_ || !finished_; }
  bool finished() const { return finished_; }
  double value() const { return diverged_ ? sign_ * kInf : sum_ * std::exp(log_unit_); }
  double log_value() const { return diverged_ ? kInf : std::log(sum_) + log_unit_; }

  bool diverged() const { return diverged_; }

  // The change at twice the step, with weights that again sum to 1. Errors are relative to the sum
  // of the terms' sizes.
  void check(const Growth::Rule& rule) {
    if (undefined_ || diverged_ || size_ == 0) {
      error_ = undefined_ ? kInf : 0;
      return;
    }
    error_ = kRounding +
             (std::abs(alternating_ - sum_ * rule.alternating_weight) + quantile_error_) / size_;
  }
  // Halves the step, given the sum over the nodes midway.
  void merge(const TailSum& midway) {
    if (midway.undefined_ || midway.diverged_) return;
    const double other = midway.sum_ * std::exp(midway.log_unit_ - log_unit_);
    error_ = kRounding + (std::abs(other - sum_) + quantile_error_) / size_;
    sum_ = (sum_ + other) / 2;
  }
  double error() const { return error_; }

 private:
  double error_ = 0;
  bool skipped_ = false;
  double sum_ = 0;
  double alternating_ = 0;
  double size_ = 0;
  double quantile_error_ = 0;
  double log_unit_ = -kInf;  // of those four
  double log_term_ = 0;
  double quantile_change_ = 0;  // that term's relative error
  double sign_ = 1;
  double last_place_ = 0;
  double last_log_size_ = 0;
  double last_log_term_ = kInf;
  double slope_ = 0;
  double last_slope_ = 0;
  int seen_ = 0;
  bool finished_ = false;
  bool diverged_ = false;
  bool undefined_ = false;
};

// Fills the signs and log sizes of the integrand at the lifetimes x.
using Integrand = std::function<void(const Batch& x, Batch& sign, Batch& log_size)>;

// log(exp(base) + exp(log_growth)). The rounding of 1 + odds is that of the cumulative hazard
// itself.
void grow_levels(const Batch& base, double log_growth, size_t count, Batch& level) {
  for (size_t i = 0; i < count; ++i) level[i] = -std::abs(base[i] - log_growth);
  kernels().exp(level.data(), count, level.data());
  for (size_t i = 0; i < count; ++i) level[i] += 1;
  kernels().log(level.data(), count, level.data());
  for (size_t i = 0; i < count; ++i) level[i] += std::max(base[i], log_growth);
}

void apply_rule(Distribution& distribution, const Growth::Rule& rule, Tail tail, Column start,
                const ParameterColumns& parameters, const Integrand& integrand,
                std::vector<TailSum>& sums) {
  check_interrupt();
  const bool upper = tail == Tail::Upper;
  const size_t count = sums.size();
  Batch base{}, level{}, x{}, sign{}, log_size{}, ratio{};
  distribution.evaluate(upper ? Function::LogCumhaz : Function::LogReversedCumhaz, start,
                        parameters, count, base.data());
  const auto is_finished = [](const TailSum& sum) { return sum.finished(); };
  const bool is_from_birth =
      std::all_of(base.begin(), base.begin() + count, [](double value) { return value == -kInf; });
  const Function quantile =
      upper ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz;
  for (const bool rising : {true, false}) {
    std::optional<QuantileSolver> solver;
    if (!distribution.family().quantile) solver.emplace(distribution, quantile, parameters, count);
    for (TailSum& sum : sums) sum.start_side();
    for (const Growth::Node& node : rising ? rule.rising : rule.falling) {
      if (is_from_birth) {
        std::fill_n(level.begin(), count, node.log_growth);
      } else {
        grow_levels(base, node.log_growth, count, level);
      }
      if (solver) {
        for (size_t i = 0; i < count; ++i) {
          if (sums[i].finished()) level[i] = kNaN;  // which needs no search
        }
        solver->solve({level.data(), true}, x.data());
      } else {
        distribution.evaluate(quantile, {level.data(), !is_from_birth}, parameters, count,
                              x.data());
      }
      integrand(x, sign, log_size);
      const double place = rising ? std::exp(node.log_growth) : node.log_growth;
      for (size_t i = 0; i < count; ++i) {
        ratio[i] = 0;
        if (sums[i].finished()) continue;
        const bool known = std::abs(x[i]) < 1e300 && std::abs(x[i]) > 1e-300;
        ratio[i] = sums[i].propose(place, node, log_size[i], sign[i], known);
      }
      kernels().exp(ratio.data(), count, ratio.data());
      for (size_t i = 0; i < count; ++i) {
        if (!sums[i].finished()) sums[i].add(node, ratio[i]);
      }
      if (std::all_of(sums.begin(), sums.end(), is_finished)) break;
    }
    for (TailSum& sum : sums) sum.end_side();
  }
}

std::vector<TailSum> integrate(Distribution& distribution, const Growth& growth, Tail tail,
                               Column start, const ParameterColumns& parameters, const Flags& skips,
                               size_t count, const Integrand& integrand) {
  constexpr double kSmoothError = 1e-3;  // Halving the step will not mend a larger one.
  std::vector<TailSum> sums(count);
  for (size_t i = 0; i < count; ++i) {
    if (skips[i]) sums[i].skip();
  }
  apply_rule(distribution, growth.rule, tail, start, parameters, integrand, sums);
  for (TailSum& sum : sums) sum.check(growth.rule);
  const auto is_near_miss = [](const TailSum& sum) {
    return sum.error() > kTolerance && sum.error() < kSmoothError;
  };
  if (std::none_of(sums.begin(), sums.end(), is_near_miss)) return sums;
  std::vector<TailSum> midway(count);
  for (size_t i = 0; i < count; ++i) {
    if (!is_near_miss(sums[i])) midway[i].skip();
  }
  apply_rule(distribution, growth.midway, tail, start, parameters, integrand, midway);
  for (size_t i = 0; i < count; ++i) {
    if (is_near_miss(sums[i])) sums[i].merge(midway[i]);
  }
  return sums;
}

// Solved quantiles run away where a formula has no digits left, which can pass for divergence.
bool is_settled(const TailSum& sum, double tolerance, const Family& family) {
  return sum.diverged() ? family.quantile != nullptr : sum.error() <= tolerance;
}

void split_signs(const Batch& value, size_t count, Batch& sign, Batch& log_size) {
  for (size_t i = 0; i < count; ++i) {
    sign[i] = value[i] < 0 ? -1 : 1;
    log_size[i] = std::abs(value[i]);
  }
  kernels().log(log_size.data(), count, log_size.data());
}

// An estimate under LINEX loss is this log over c, so the log's own relative error matters.
double tolerance_of(Moment moment, double value) {
  if (moment.kind != Moment::Exponential) return kTolerance;
  return kTolerance * std::min(10 * std::abs(value), std::max(1.0, std::abs(value)));
}

// Whether some units never fail, at each point.
Flags have_survivors(Distribution& distribution, const ParameterColumns& parameters, size_t count) {
  Flags flags{};
  Batch top{};
  const double unused = 0;
  distribution.evaluate(Function::LogCumhazAtInfinity, {&unused, false}, parameters, count,
                        top.data());
  for (size_t i = 0; i < count; ++i) flags[i] = top[i] < kInf;
  return flags;
}

// A lifetime that may be negative has no powers.
Flags may_be_negative(Distribution& distribution, const Lifetime& lifetime,
                      const ParameterColumns& parameters, size_t count) {
  Flags negative{};
  if (distribution.family().lowest >= 0) return negative;
  constexpr double kNegligibleChance = 1e-12;
  const bool upper = lifetime.tail == Tail::Upper;
  const Function level = upper ? Function::LogCumhaz : Function::LogReversedCumhaz;
  const double zero = 0;
  Batch from{}, to{};
  distribution.evaluate(level, {&lifetime.start, false}, parameters, count, from.data());
  distribution.evaluate(level, {&zero, false}, parameters, count, to.data());
  for (size_t i = 0; i < count; ++i) {
    const double log_chance = lifetime.growth.log_tail(log_growth_between(from[i], to[i]),
                                                       upper ? Tail::Lower : Tail::Upper);
    negative[i] = log_chance > std::log(kNegligibleChance);
  }
  return negative;
}

}  // namespace

void integrate_moment(Distribution& distribution, const Lifetime& lifetime, Moment moment,
                      const ParameterColumns& parameters, size_t count, double* out) {
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const auto integrand = [&](const Batch& x, Batch& sign, Batch& log_size) {
      split_signs(x, size, sign, log_size);
      if (moment.kind == Moment::Mean) return;
      sign.fill(1);
      for (size_t i = 0; i < size; ++i) {
        log_size[i] = moment.c * (moment.kind == Moment::Power ? log_size[i] : x[i]);
      }
    };
    const ParameterColumns some = columns_from(parameters, first);
    const bool may_be_endless = lifetime.tail == Tail::Upper || lifetime.start == kInf;
    const Flags is_endless = may_be_endless ? have_survivors(distribution, some, size) : Flags{};
    const std::vector<TailSum> sums =
        integrate(distribution, lifetime.growth, lifetime.tail, {&lifetime.start, false}, some,
                  is_endless, size, integrand);
    Flags has_none{};
    if (moment.kind == Moment::Power)
      has_none = may_be_negative(distribution, lifetime, some, size);
    for (size_t i = 0; i < size; ++i) {
      double& value = out[first + i];
      value = moment.logarithmic() ? sums[i].log_value() : sums[i].value();
      if (has_none[i] || (is_endless[i] && moment.c > 0)) {
        value = kInf;
      } else if (is_endless[i] ||
                 !is_settled(sums[i], tolerance_of(moment, value), distribution.family())) {
        value = moment_by_parts(distribution, lifetime.growth, lifetime.tail, lifetime.start,
                                moment, columns_from(some, i));
      }
    }
  }
}

// Early in life the integrand is X - x. Later that difference cancels, and its integral by parts,
// 1 / h(X), takes over.
void integrate_residual_life(Distribution& distribution, Column x,
                             const ParameterColumns& parameters, size_t count, double* out) {
  static const Growth one_lifetime = Growth::records(1, 1);
  Batch log_survival{}, log_hazard{}, excess{};
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const ParameterColumns some = columns_from(parameters, first);
    const Column age = x.from(first);
    distribution.evaluate(Function::LogSurvival, age, some, size, log_survival.data());
    const auto is_late = [](double log_s) { return log_s < -1; };
    const bool any_late = std::any_of(log_survival.data(), log_survival.data() + size, is_late);
    const auto integrand = [&](const Batch& life, Batch& sign, Batch& log_size) {
      for (size_t i = 0; i < size; ++i) excess[i] = std::max(life[i] - age[i], 0.0);
      split_signs(excess, size, sign, log_size);
      if (!any_late) return;
      distribution.evaluate(Function::LogHazard, {life.data(), true}, some, size,
                            log_hazard.data());
      for (size_t i = 0; i < size; ++i) {
        if (is_late(log_survival[i])) log_size[i] = -log_hazard[i];
      }
    };
    const Flags is_endless = have_survivors(distribution, some, size);
    const std::vector<TailSum> sums =
        integrate(distribution, one_lifetime, Tail::Upper, age, some, is_endless, size, integrand);
    for (size_t i = 0; i < size; ++i) {
      if (is_endless[i]) {
        out[first + i] = kInf;
        continue;
      }
      const double value = sums[i].value();
      const double rounding = kRounding * std::abs(age[i]) / value;
      // Nothing is left to integrate at the end of the support.
      const bool settled =
          log_survival[i] == -kInf ||
          is_settled(sums[i], kTolerance + std::fmin(rounding, 1.0), distribution.family());
      out[first + i] = settled ? value
                               : moment_by_parts(distribution, one_lifetime, Tail::Upper, age[i],
                                                 {}, columns_from(some, i), age[i]);
    }
  }
}

}  // namespace ordlife
