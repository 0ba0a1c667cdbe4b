#include "family/quantile.h"

#include <algorithm>

#include "math/roots.h"

namespace ordlife {
namespace {

// Enough to bisect down to the smallest double, with a Newton step between bisections.
constexpr int kMostIterations = 2500;

constexpr RootBracket kAllDoubles{-746, 711};  // of a SupportMap
constexpr double kLastDouble = -744;           // A search that ends below it has run out of them.

}  // namespace

struct QuantileSolver::Search {
  double at = 0;
  bool is_guess = false;
  RootBracket bracket = kAllDoubles;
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

  // Tries the centre, and then each side by turns, ever further out.
  void look_around() {
    at = is_guess ? 0 : at > 0 ? -at : 1 - 1.2 * at;
    is_guess = false;
    if (at < bracket.high) return;
    at = kNaN;
    done = true;
  }
};

void QuantileSolver::Trail::add(double answer) {
  known_ = std::isfinite(answer) ? std::min(known_ + 1, kDifferences) : 0;
  for (int k = 0; k < known_; ++k) {
    const double before = difference_[k];
    difference_[k] = answer;
    answer -= before;
  }
}

// Newton's series, for as long as its terms shrink.
double QuantileSolver::Trail::next() const {
  double sum = 0;
  for (int k = 0; k < known_; ++k) {
    if (k > 2 && std::abs(difference_[k]) > std::abs(difference_[k - 2])) break;
    sum += difference_[k];
  }
  return std::clamp(sum, kAllDoubles.low, kAllDoubles.high);
}

QuantileSolver::QuantileSolver(Distribution& distribution, Function function,
                               const ParameterColumns& parameters, size_t count)
    : distribution_(distribution),
      upward_(function == Function::QuantileAtLogCumhaz),
      parameters_(parameters),
      trails_(count) {
  std::array<double, kMostPoints> lowest, highest;
  const double unused = 0;
  distribution.evaluate(Function::Lowest, {&unused, false}, parameters, count, lowest.data());
  distribution.evaluate(Function::Highest, {&unused, false}, parameters, count, highest.data());
  maps_.reserve(count);
  for (size_t i = 0; i < count; ++i) maps_.emplace_back(lowest[i], highest[i]);
}

// One step of each open search. They are packed together, since a few may take far more steps than
// the rest.
void QuantileSolver::advance(const std::vector<int>& open, Column target,
                             std::vector<Search>& searches) {
  using Batch = std::array<double, kMostPoints>;
  const Family& family = distribution_.family();
  const size_t size = open.size();
  std::array<Batch, kMaxParameters> packed;
  ParameterColumns parameters = parameters_;
  for (int j = 0; j < family.size(); ++j) {
    if (!parameters[j].varies || size == searches.size()) continue;
    for (size_t k = 0; k < size; ++k) packed[j][k] = parameters_[j][open[k]];
    parameters[j].data = packed[j].data();
  }

  Batch x{}, level, slope;
  for (size_t k = 0; k < size; ++k) x[k] = maps_[open[k]].value(searches[open[k]].at);
  distribution_.evaluate_hazards(upward_ ? Tail::Upper : Tail::Lower, x.data(), parameters, size,
                                 level.data(), slope.data());
  for (size_t k = 0; k < size; ++k)
    slope[k] = slope[k] - level[k] + maps_[open[k]].log_slope(searches[open[k]].at);
  kernels().exp(slope.data(), size, slope.data());

  for (size_t k = 0; k < size; ++k) {
    const double miss = level[k] - target[open[k]];
    const double least_size = maps_[open[k]].is_whole_line() ? 1e-300 : 0.25;
    searches[open[k]].advance(upward_ ? miss : -miss, slope[k], least_size);
  }
}

void QuantileSolver::solve(Column target, double* out) {
  std::vector<Search> searches(trails_.size());
  std::vector<int> open;
  open.reserve(searches.size());
  for (size_t i = 0; i < searches.size(); ++i) {
    Search& search = searches[i];
    search.done = !std::isfinite(target[i]);
    search.at = search.done ? (upward_ ? target[i] : -target[i]) : trails_[i].next();
    search.is_guess = search.at != 0;
    if (!search.done) open.push_back(static_cast<int>(i));
  }
  for (int iteration = 0; iteration < kMostIterations && !open.empty(); ++iteration) {
    advance(open, target, searches);
    open.erase(std::remove_if(open.begin(), open.end(), [&](int i) { return searches[i].done; }),
               open.end());
  }
  for (size_t i = 0; i < searches.size(); ++i) {
    const double answer = searches[i].done ? searches[i].at : kNaN;
    trails_[i].add(answer);
    out[i] = maps_[i].value(answer < kLastDouble ? -kInf : answer);
  }
}

void Distribution::solve_quantiles(Function function, Column target,
                                   const ParameterColumns& parameters, size_t count, double* out) {
  for (size_t first = 0; first < count; first += QuantileSolver::kMostPoints) {
    QuantileSolver(*this, function, columns_from(parameters, first),
                   std::min(QuantileSolver::kMostPoints, count - first))
        .solve(target.from(first), out + first);
  }
}

}  // namespace ordlife
