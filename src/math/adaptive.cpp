#include "math/adaptive.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ordlife {
namespace {

constexpr int kGaps = AdaptiveIntegral::kNodes - 1;
constexpr int kMostBisections = 300;

struct Rule {
  AdaptiveIntegral::Nodes place{};  // in [0, 1]
  AdaptiveIntegral::Nodes weight{};
  AdaptiveIntegral::Nodes coarse_weight{};
};

// The weight of node k in the rule with an even number of gaps, on [0, 1].
double clenshaw_curtis_weight(int k, int gaps) {
  const double angle = std::acos(-1.0) * k / gaps;
  double sum = 1;
  for (int j = 2; j <= gaps; j += 2) sum -= (j == gaps ? 1 : 2) * std::cos(j * angle) / (j * j - 1);
  return sum / gaps / (k == 0 || k == gaps ? 2 : 1);
}

Rule make_rule() {
  Rule rule;
  for (int k = 0; k <= kGaps; ++k) {
    rule.place[k] = (1 - std::cos(std::acos(-1.0) * k / kGaps)) / 2;
    rule.weight[k] = clenshaw_curtis_weight(k, kGaps);
    if (k % 2 == 0) rule.coarse_weight[k] = clenshaw_curtis_weight(k / 2, kGaps / 2);
  }
  return rule;
}

}  // namespace

AdaptiveIntegral::AdaptiveIntegral(size_t functions, Integrand integrand)
    : integrand_(std::move(integrand)), values_(functions) {}

void AdaptiveIntegral::add(double from, double to) {
  static const Rule rule = make_rule();
  Nodes at{};
  for (int i = 0; i < kNodes; ++i) at[i] = from + (to - from) * rule.place[i];
  integrand_(at, values_);
  const double width = std::abs(to - from);
  Panel panel{from, to, {}};
  for (const Nodes& value : values_) {
    double fine = 0, coarse = 0, size = 0;
    for (int i = 0; i < kNodes; ++i) {
      fine += rule.weight[i] * value[i];
      coarse += rule.coarse_weight[i] * value[i];
      size += rule.weight[i] * std::abs(value[i]);
    }
    panel.sums.push_back({width * fine, width * std::abs(fine - coarse), width * size});
  }
  panels_.push_back(std::move(panel));
}

double AdaptiveIntegral::refine(double tolerance, const Scale& scale) {
  for (int bisections = 0;; ++bisections) {
    const Sums sums = total();
    size_t worst = 0;
    double error = 0;
    for (size_t k = 0; k < sums.size(); ++k) {
      const double relative = sums[k].error == 0 ? 0 : sums[k].error / scale(sums, k);
      if (!std::isfinite(relative)) return kInf;
      if (relative <= error) continue;
      error = relative;
      worst = k;
    }
    if (error <= tolerance || bisections == kMostBisections) return error;
    const auto panel = std::max_element(panels_.begin(), panels_.end(), [&](auto& a, auto& b) {
      return a.sums[worst].error < b.sums[worst].error;
    });
    const double from = panel->from, to = panel->to;
    panels_.erase(panel);
    add(from, (from + to) / 2);
    add((from + to) / 2, to);
  }
}

void AdaptiveIntegral::rescale(double factor) {
  for (Panel& panel : panels_) {
    for (Sum& sum : panel.sums) sum = {sum.value * factor, sum.error * factor, sum.size * factor};
  }
}

AdaptiveIntegral::Sums AdaptiveIntegral::total() const {
  Sums sums(values_.size());
  for (const Panel& panel : panels_) {
    for (size_t k = 0; k < sums.size(); ++k) {
      sums[k].value += panel.sums[k].value;
      sums[k].error += panel.sums[k].error;
      sums[k].size += panel.sums[k].size;
    }
  }
  return sums;
}

}  // namespace ordlife
