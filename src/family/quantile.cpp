// Quantiles of a family with no formula for them: Newton's method inside a shrinking bracket, for
// a whole batch at once. A search that spends its budget gives NaN.
#include <vector>

#include "family/distribution.h"
#include "family/support.h"
#include "math/roots.h"

namespace ordlife {
namespace {

// Enough to bisect down to the smallest double, with a Newton step between bisections.
constexpr int kMostIterations = 2500;

struct Search {
  double at = 0;
  RootBracket bracket{-746, 711};  // all of a SupportMap's doubles
  double last_step = kInf;
  double defined_at = kNaN;  // the latest point at which the function had a value
  bool done = false;

  // `miss` is how far a rising function lies above its target. The lifetime tells coordinates
  // apart only relative to `least_size`, or to their own if that is larger.
  void advance(double miss, double slope, double least_size) {
    if (!std::isnan(miss)) defined_at = at;
    if (std::isnan(defined_at)) {
      look_around();
      return;
    }
    // A formula fails in its tails, so a point without a value lies beyond the answer.
    const bool above = std::isnan(miss) ? at > defined_at : miss > 0;
    bracket.narrow(at, above);
    double step = -miss / slope;
    const double resolution = 4e-16 * std::max(std::abs(at), least_size);
    // Between a mixture's components the function is so flat that a small miss is a long way.
    const bool is_close = std::abs(miss) < 1e-9 && std::abs(step) < 1e-6;
    done = is_close || miss == 0 || bracket.width() <= resolution;
    const bool inside = at + step >= bracket.low && at + step <= bracket.high;
    if (done && !inside) return;
    if (!done && (!inside || step == 0 || std::abs(step) > 0.7 * last_step)) {
      // Doubling steps find the far end of the bracket sooner than halving the whole range.
      const double reach = 1 + std::abs(at);
      step = std::clamp(bracket.middle() - at, -reach, reach);
    }
    at += step;
    last_step = std::abs(step);
  }

  // Tries each side by turns, ever further out.
  void look_around() {
    at = at > 0 ? -at : 1 - 1.2 * at;
    if (at < bracket.high) return;
    at = kNaN;
    done = true;
  }
};

}  // namespace

void Distribution::solve_quantiles(Function function, Column target,
                                   const ParameterColumns& parameters, size_t count, double* out) {
  constexpr size_t kBatch = 64;
  const bool upward = function == Function::QuantileAtLogCumhaz;
  const SupportMap map(family_.lowest, family_.highest);
  const bool is_real = family_.lowest == -kInf && family_.highest == kInf;
  const double least_size = is_real ? 1e-300 : 0.25;
  std::array<double, kBatch> level{};
  std::array<double, kBatch> log_rate{};
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const ParameterColumns some = columns_from(parameters, first);
    double* x = out + first;
    std::array<Search, kBatch> searches{};
    for (size_t i = 0; i < size; ++i) {
      const double wanted = target[first + i];
      searches[i].done = !std::isfinite(wanted);
      x[i] = map.value(searches[i].done ? (upward ? wanted : -wanted) : 0);
    }
    for (int iteration = 0, open = 1; iteration < kMostIterations && open > 0; ++iteration) {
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
                       std::exp(log_rate[i] - level[i] + map.log_slope(search.at)), least_size);
        x[i] = map.value(search.at);
        if (!search.done) ++open;
      }
    }
    for (size_t i = 0; i < size; ++i) {
      if (!searches[i].done) x[i] = kNaN;
    }
  }
}

}  // namespace ordlife
