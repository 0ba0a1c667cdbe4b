// Quantiles of a family with no formula for them: Newton's method inside a shrinking bracket, for
// a whole batch at once.
#include <vector>

#include "family/distribution.h"
#include "family/support.h"

namespace ordlife {
namespace {

struct Search {
  double at = 0;
  double low = -746;
  double high = 711;
  double last_step = kInf;
  bool done = false;

  // `miss` is how far a rising function lies above its target.
  void advance(double miss, double slope) {
    const bool above = std::isnan(miss) ? at > 0 : miss > 0;
    (above ? high : low) = at;
    double step = -miss / slope;
    const double resolution = 4e-16 * std::abs(at);
    done = (std::abs(miss) < 1e-9 && std::isfinite(step)) || high - low <= resolution;
    const bool inside = at + step >= low && at + step <= high;
    if (done && !inside) return;
    if (!done && (!inside || step == 0 || std::abs(step) > 0.7 * last_step)) {
      // Doubling steps find the far end of the bracket sooner than halving the whole range.
      const double reach = 1 + std::abs(at);
      step = std::clamp((low + high) / 2 - at, -reach, reach);
    }
    at += step;
    last_step = std::abs(step);
  }
};

}  // namespace

void Distribution::solve_quantiles(Function function, Column target, const Columns& parameters,
                                   size_t count, double* out) {
  constexpr size_t kBatch = 64;
  const bool upward = function == Function::QuantileAtLogCumhaz;
  const SupportMap map(family_.lowest, family_.highest);
  std::array<double, kBatch> level{};
  std::array<double, kBatch> log_rate{};
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const Columns some = columns_from(parameters, first);
    double* x = out + first;
    std::array<Search, kBatch> searches{};
    for (size_t i = 0; i < size; ++i) {
      const double wanted = target[first + i];
      searches[i].done = !std::isfinite(wanted);
      x[i] = map.value(searches[i].done ? (upward ? wanted : -wanted) : 0);
    }
    for (int iteration = 0, open = 1; iteration < 200 && open > 0; ++iteration) {
      evaluate(upward ? Function::LogCumhaz : Function::LogReversedCumhaz, {x, true}, some, size,
               level.data());
      evaluate(upward ? Function::LogHazard : Function::LogReversedHazard, {x, true}, some, size,
               log_rate.data());
      open = 0;
      for (size_t i = 0; i < size; ++i) {
        Search& search = searches[i];
        if (search.done) continue;
        const double miss = level[i] - target[first + i];
        search.advance(upward ? miss : -miss,
                       std::exp(log_rate[i] - level[i] + map.log_slope(search.at)));
        x[i] = map.value(search.at);
        if (!search.done) ++open;
      }
    }
  }
}

}  // namespace ordlife
