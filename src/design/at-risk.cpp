#include "design/at-risk.h"

#include <algorithm>
#include <cmath>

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

ProgressiveAtRisk::ProgressiveAtRisk(const Numbers& at_risk) {
  const size_t failures = at_risk.size() - 1;
  if (failures > kMostFailures) {
    throw Error(Cause::Input,
                "The information of a progressive test is limited to 1,000,000 "
                "failures, and this has " +
                    std::to_string(failures) + ". Plan a smaller one in proportion.");
  }
  // `chance` is that of each number of failures from `first` on.
  Numbers chance = {1};
  for (size_t first = 0; !chance.empty();) {
    check_interrupt();
    Span span{end_, at_risk[first], {}};
    const double* rate = &at_risk[first];
    const double per_step = 1 / span.rate;
    chance.resize(std::min(chance.size() + kMostSteps, failures - first));
    Numbers next(chance.size());
    double poisson = std::exp(-kMeanSteps);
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
      poisson *= kMeanSteps / static_cast<double>(step + 1);
    }
    end_ += kMeanSteps / span.rate;
    spans_.push_back(std::move(span));
    const auto matters = [](double p) { return p > kNegligible; };
    next.erase(std::find_if(next.rbegin(), next.rend(), matters).base(), next.end());
    const auto kept = std::find_if(next.begin(), next.end(), matters);
    first += kept - next.begin();
    chance.assign(kept, next.end());
  }
}

double ProgressiveAtRisk::operator()(double cumhaz) const {
  if (cumhaz >= end_) return 0;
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

}  // namespace ordlife
