#include "infer/gof.h"

#include <algorithm>

#include "model/residuals.h"

namespace ordlife {
namespace {

// Where the top of the support is estimated by the largest value, that value's residual is
// infinite in every sample, and says nothing about the fit.
Distances distances_at(const Sample& sample, Target& target, const Vector& link, RankLaw& ranks) {
  Numbers residuals = exponential_residuals(sample, target.distribution(), link, ranks);
  if (target.model().support_coordinate() >= 0) {
    const auto is_forced = [](double residual) { return !(residual > 0 && residual < kInf); };
    residuals.erase(std::remove_if(residuals.begin(), residuals.end(), is_forced), residuals.end());
  }
  return distances(std::move(residuals));
}

}  // namespace

Distances distances(Numbers residuals) {
  for (double& residual : residuals) residual = std::isnan(residual) ? kInf : residual;
  std::sort(residuals.begin(), residuals.end());
  // A failure at 0 was rounded down, and would make the Anderson-Darling distance infinite in any
  // model. Such failures take their expected places below the first positive one.
  const auto positive = std::upper_bound(residuals.begin(), residuals.end(), 0.0);
  const auto zeros = positive == residuals.end() ? 0 : positive - residuals.begin();
  for (std::ptrdiff_t k = 0; k < zeros && *positive < kInf; ++k) {
    residuals[k] = *positive * static_cast<double>(k + 1) / static_cast<double>(zeros + 1);
  }
  const auto n = static_cast<double>(residuals.size());
  double ks = 0, ad = -n, cvm = 1 / (12 * n), middle = 0.5 / n;
  for (double residual : residuals) {
    const double gap = -std::expm1(-residual) - middle;
    ks = std::max(ks, std::abs(gap) + 0.5 / n);
    ad -= 2 * (middle * log1mexp(-residual) - (1 - middle) * residual);
    cvm += square(gap);
    middle += 1 / n;
  }
  return {ks, ad, cvm};
}

FitTest test_fit(const Model& model, const Sample& sample, const Vector& link,
                 const BootstrapPlan& plan) {
  Target target(model, Goal::Likelihood);
  std::vector<RankLaw> ranks(plan.threads);
  FitTest test{distances_at(sample, target, link, ranks[0]), {}, 0};
  std::vector<std::array<size_t, 4>> counts(plan.threads);  // each test's exceedances; failures
  bootstrap(model, sample, link, plan, [&](const Redraw& redraw) {
    if (model.size() > 0 && redraw.fit == nullptr) return void(++counts[redraw.worker][3]);
    const Distances found = distances_at(
        redraw.sample, redraw.target, redraw.fit ? redraw.fit->link : link, ranks[redraw.worker]);
    for (size_t i = 0; i < found.size(); ++i) {
      if (found[i] >= test.statistic[i] * (1 - 1e-6)) ++counts[redraw.worker][i];
    }
  });
  for (const auto& count : counts) test.failed += count[3];
  for (size_t i = 0; i < test.p_value.size(); ++i) {
    size_t exceeded = 1;
    for (const auto& count : counts) exceeded += count[i];
    test.p_value[i] =
        static_cast<double>(exceeded) / static_cast<double>(plan.reps - test.failed + 1);
  }
  return test;
}

}  // namespace ordlife
