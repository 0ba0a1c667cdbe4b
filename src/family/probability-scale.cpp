#include "family/probability-scale.h"

#include <algorithm>

#include "family/quantile.h"
#include "math/adaptive.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// Drops the terms that are not finite, as where a lifetime overflows or rounds to an end of its
// support. Returns the size of their neighbours, which shows what may be missing.
double drop_unknown(double* terms, size_t count) {
  double edge = 0, last = 0;
  bool was_known = true, has_known = false;
  for (size_t i = 0; i < count; ++i) {
    const bool is_known = std::isfinite(terms[i]);
    if (!is_known) terms[i] = 0;
    if (is_known != was_known) edge += std::abs(terms[i] + last);
    has_known = has_known || is_known;
    was_known = is_known;
    last = terms[i];
  }
  return has_known ? edge : kNaN;
}

}  // namespace

LevelRule::LevelRule(Growth of) : growth(std::move(of)) {
  // An integrand may grow like a power of the lifetime, so the upper tail reaches further.
  constexpr double kLightestBelow = -45, kLightestAbove = -110;
  const auto add = [&](const Growth::Node& node) {
    level.push_back(node.log_growth);
    weight.push_back(std::exp(node.log_weight));
    parity.push_back(node.parity);
  };
  for (auto node = growth.rule.falling.rbegin(); node != growth.rule.falling.rend(); ++node) {
    if (node->log_weight > kLightestBelow) add(*node);
  }
  centre = level.size();
  for (const Growth::Node& node : growth.rule.rising) {
    if (node.log_weight > kLightestAbove) add(node);
  }
}

ProbabilityScale::ProbabilityScale(Distribution& distribution, const LevelRule& rule,
                                   const ParameterColumns& parameters, size_t count, double given)
    : distribution_(distribution), rule_(rule), parameters_(parameters), base_(count, -kInf) {
  if (given > -kInf)
    distribution.evaluate(Function::LogCumhaz, {&given, false}, parameters, count, base_.data());
}

void ProbabilityScale::quantiles(size_t point, const double* log_growth, size_t count,
                                 double* out) {
  Numbers levels;
  if (base_[point] > -kInf) {
    for (size_t k = 0; k < count; ++k) levels.push_back(log_add(base_[point], log_growth[k]));
  }
  distribution_.evaluate(Function::QuantileAtLogCumhaz,
                         {levels.empty() ? log_growth : levels.data(), true},
                         shared_point(parameters_, point), count, out);
  drop_runaways(point, log_growth, count, out);
}

// A formula may have no digits left in a tail beyond about 1e-16. A search there runs away, to a
// lifetime that is not at its level.
void ProbabilityScale::drop_runaways(size_t point, const double* log_growth, size_t count,
                                     double* x) {
  constexpr double kLogThinTail = -30, kLargestMiss = 1e-3;
  const Family& family = distribution_.family();
  if (family.quantile || !(family.formula || family.composition)) return;
  Numbers found(count);
  distribution_.evaluate(Function::LogCumhaz, {x, true}, shared_point(parameters_, point), count,
                         found.data());
  for (size_t k = 0; k < count; ++k) {
    const double level = log_add(base_[point], log_growth[k]);
    const bool is_thin = level < kLogThinTail || level > std::log(-kLogThinTail);
    const bool never_fails = x[k] == kInf && family.log_never_fails;
    if (is_thin && !never_fails && !(std::abs(found[k] - level) < kLargestMiss)) x[k] = kNaN;
  }
}

// The points walk outwards through the nodes together, so each search starts beside its answer.
void ProbabilityScale::solve_batch(size_t first, size_t size) {
  const auto nodes = static_cast<std::ptrdiff_t>(rule_.level.size());
  const auto centre = static_cast<std::ptrdiff_t>(rule_.centre);
  Numbers levels(size), x(size);
  for (const std::ptrdiff_t direction : {1, -1}) {
    QuantileSolver solver(distribution_, Function::QuantileAtLogCumhaz,
                          columns_from(parameters_, first), size);
    for (std::ptrdiff_t k = centre; k >= 0 && k < nodes; k += direction) {
      for (size_t i = 0; i < size; ++i) levels[i] = log_add(rule_.level[k], base_[first + i]);
      solver.solve({levels.data(), true}, x.data());
      for (size_t i = 0; i < size; ++i) lifetimes_[i * nodes + k] = x[i];
    }
  }
  for (size_t i = 0; i < size; ++i)
    drop_runaways(first + i, rule_.level.data(), rule_.level.size(), &lifetimes_[i * nodes]);
}

const double* ProbabilityScale::lifetimes(size_t point) {
  constexpr size_t kFewestInBatch = 16;
  const size_t nodes = rule_.level.size();
  if (point < first_ || point >= end_) {
    const size_t left = base_.size() - point;
    const Family& family = distribution_.family();
    const bool is_alone = family.quantile || family.log_never_fails || left < kFewestInBatch;
    first_ = point;
    end_ = point + (is_alone ? 1 : std::min(left, QuantileSolver::kMostPoints));
    lifetimes_.resize((end_ - first_) * nodes);
    if (is_alone) {
      quantiles(point, rule_.level.data(), nodes, lifetimes_.data());
    } else {
      solve_batch(first_, end_ - first_);
    }
  }
  return &lifetimes_[(point - first_) * nodes];
}

std::optional<ProbabilityScale::Means> ProbabilityScale::by_rule(size_t point,
                                                                 const Integrand& integrand,
                                                                 double tolerance) {
  constexpr double kLargestEdge = 1e-11;
  constexpr size_t kPointsBetweenInterrupts = 256;
  if (point % kPointsBetweenInterrupts == kPointsBetweenInterrupts - 1) check_interrupt();
  const size_t nodes = rule_.level.size();
  for (Numbers& values : values_) values.resize(nodes);
  integrand(lifetimes(point), nodes, values_[0].data(), values_[1].data());
  Means means{};
  for (size_t k = 0; k < means.size(); ++k) {
    Numbers& terms = values_[k];
    double alternating = 0, size = 0;
    for (size_t i = 0; i < nodes; ++i) terms[i] *= rule_.weight[i];
    const double edge = drop_unknown(terms.data(), nodes);
    for (size_t i = 0; i < nodes; ++i) {
      means[k] += terms[i];
      alternating += rule_.parity[i] * terms[i];
      size += std::abs(terms[i]);
    }
    const double ends = std::abs(terms.front()) + std::abs(terms.back());
    if (!(std::abs(alternating) <= tolerance * size && edge + ends <= kLargestEdge * size))
      return std::nullopt;
  }
  return means;
}

ProbabilityScale::Means ProbabilityScale::adaptively(size_t point, const Integrand& integrand) {
  using Nodes = AdaptiveIntegral::Nodes;
  constexpr double kTolerance = 1e-10, kLargestError = 1e-6;
  constexpr double kDeepest = 700;  // of the log of a tail's probability
  check_interrupt();
  const double top = std::log(kDeepest);
  Means edges{};
  AdaptiveIntegral integral(edges.size(), [&](const Nodes& level, std::vector<Nodes>& values) {
    Nodes x{};
    quantiles(point, level.data(), level.size(), x.data());
    integrand(x.data(), x.size(), values[0].data(), values[1].data());
    for (size_t i = 0; i < level.size(); ++i) {
      const double density = std::exp(rule_.growth.log_density(level[i]) + level[i]);
      for (Nodes& terms : values) terms[i] *= density;
    }
    for (size_t k = 0; k < edges.size(); ++k) {
      edges[k] = std::fmax(edges[k], drop_unknown(values[k].data(), level.size()));
      if (level.back() >= top) edges[k] = std::max(edges[k], std::abs(values[k].back()));
    }
  });
  Numbers breaks = rule_.growth.breaks();
  breaks.insert(breaks.begin(), -kDeepest);
  breaks.push_back(top);
  for (size_t i = 1; i < breaks.size(); ++i) integral.add(breaks[i - 1], breaks[i]);
  const double error =
      integral.refine(kTolerance, [](const auto& total, size_t k) { return total[k].size; });

  const AdaptiveIntegral::Sums total = integral.total();
  Means means{};
  for (size_t k = 0; k < means.size(); ++k) {
    const bool dies_away = edges[k] <= kLargestError * total[k].size;
    means[k] = !dies_away ? kInf : error <= kLargestError ? total[k].value : kNaN;
  }
  return means;
}

}  // namespace ordlife
