#include "design/at-risk.h"

#include <algorithm>
#include <cmath>

#include "family/growth.h"
#include "math/error.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// A Poisson count with this mean reaches kMostSteps with a probability below 1e-22.
constexpr double kMeanSteps = 256;
constexpr size_t kMostSteps = 432;
constexpr double kNegligible = 1e-22;
// The work grows as the power 1.5 of this.
constexpr size_t kMostFailures = 1'000'000;

}  // namespace

ProgressiveAtRisk::ProgressiveAtRisk(const Numbers& at_risk, double until) {
  const size_t failures = at_risk.size() - 1;
  if (failures > kMostFailures) {
    throw Error(Cause::Input,
                "The information of a progressive test is limited to 1,000,000 "
                "failures, and this has " +
                    std::to_string(failures) + ". Plan a smaller one in proportion.");
  }
  // `chance` is that of each number of failures from `first` on.
  Numbers chance = {1};
  size_t first = 0;
  while (!chance.empty() && end_ < until) {
    check_interrupt();
    Span span{end_, at_risk[first], {}};
    const double* rate = &at_risk[first];
    const double per_step = 1 / span.rate;
    chance.resize(std::min(chance.size() + kMostSteps, failures - first));
    Numbers next(chance.size());
    const double mean_steps = std::min(kMeanSteps, (until - end_) * span.rate);
    double poisson = std::exp(-mean_steps);
    for (size_t step = 0; step < kMostSteps; ++step) {
      double expected = 0, arriving = 0;
      for (size_t i = 0; i < chance.size(); ++i) {
        const double leaving = chance[i] * rate[i] * per_step;
        next[i] += poisson * chance[i];
        expected += leaving;
        chance[i] += arriving - leaving;
        arriving = leaving;
      }
      span.at_risk.push_back(expected * span.rate);
      poisson *= mean_steps / static_cast<double>(step + 1);
    }
    end_ = mean_steps < kMeanSteps ? until : end_ + kMeanSteps / span.rate;
    spans_.push_back(std::move(span));
    const auto matters = [](double p) { return p > kNegligible; };
    next.erase(std::find_if(next.rbegin(), next.rend(), matters).base(), next.end());
    const auto kept = std::find_if(next.begin(), next.end(), matters);
    first += kept - next.begin();
    chance.assign(kept, next.end());
  }
  for (size_t i = 0; i < chance.size(); ++i)
    last_states_.push_back(
        {chance[i], at_risk[first + i], static_cast<double>(failures - first - i)});
}

double ProgressiveAtRisk::operator()(double cumhaz) const {
  cumhaz = std::min(cumhaz, end_);
  const auto is_before = [](double level, const Span& span) { return level < span.start; };
  const Span& span = *(std::upper_bound(spans_.begin(), spans_.end(), cumhaz, is_before) - 1);
  const double mean_steps = span.rate * (cumhaz - span.start);
  double poisson = std::exp(-mean_steps), sum = 0;
  for (size_t step = 0; step < kMostSteps; ++step) {
    sum += poisson * span.at_risk[step];
    poisson *= mean_steps / static_cast<double>(step + 1);
  }
  return sum;
}

AtRiskWithoutWithdrawals::AtRiskWithoutWithdrawals(const ProgressiveAtRisk& before)
    : states_(before.last_states()), start_(before.end()), end_(start_) {
  for (const auto& state : states_) {
    const Growth last = Growth::order_statistic(state.failures_to_come, state.at_risk);
    end_ = std::max(end_, start_ + std::exp(last.breaks().back()));
  }
}

double AtRiskWithoutWithdrawals::operator()(double cumhaz) const {
  const double growth = std::max(cumhaz - start_, 0.0), logit_cdf = std::log(std::expm1(growth));
  double sum = 0;
  for (const auto& [chance, at_risk, to_come] : states_) {
    const bool may_have_ended = growth > 0 && to_come < at_risk;
    const double log_running =
        may_have_ended ? log_rank_survival(logit_cdf, to_come, at_risk - 1) : 0;
    sum += chance * at_risk * std::exp(log_running - growth);
  }
  return sum;
}

}  // namespace ordlife
