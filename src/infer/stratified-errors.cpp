#include "infer/stratified-errors.h"

#include <algorithm>

#include "math/linear.h"
#include "math/threads.h"

namespace ordlife {
namespace {

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.size());
  for (int i = 0; i < a.size(); ++i) {
    for (int k = 0; k < a.size(); ++k) {
      for (int j = 0; j < a.size(); ++j) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

void add_outer_product(double weight, const Vector& v, Matrix& total) {
  for (int i = 0; i < v.size(); ++i) {
    for (int j = 0; j < v.size(); ++j) total[i][j] += weight * v[i] * v[j];
  }
}

// How the log cumulative hazard at each of `times` changes along each column of the root.
std::vector<Numbers> changes_along_root(const Model& model, Distribution& distribution,
                                        const Estimate& estimate, const Numbers& times) {
  constexpr double kStep = 1e-5;
  std::vector<Numbers> changes(model.size(), Numbers(times.size()));
  Numbers levels(times.size());
  for (int k = 0; k < model.size(); ++k) {
    for (double step : {kStep, -kStep}) {
      Vector link = estimate.link;
      for (int j = k; j < model.size(); ++j) link[j] += step * estimate.root[j][k];
      const Parameters parameters = model.shared_parameters(link);
      distribution.evaluate(Function::LogCumhaz, {times.data(), true}, shared_columns(parameters),
                            times.size(), levels.data());
      for (size_t i = 0; i < times.size(); ++i) changes[k][i] += levels[i] / (2 * step);
    }
    // The step may move an end of the support past the outermost edges.
    std::replace_if(
        changes[k].begin(), changes[k].end(), [](double v) { return !std::isfinite(v); }, 0.0);
  }
  return changes;
}

}  // namespace

// In the parent's log odds, a stratum from a set of m has a standard deviation of 2 / sqrt(m) or
// more. Bins of a quarter of that change a variance by half a percent.
StratifiedErrors::StratifiedErrors(RankMixture strata) : strata_(std::move(strata)) {
  constexpr double kFewestInSet = 4, kLeastTail = 1e-6;
  double largest_set = kFewestInSet;
  for (const auto& entry : strata_.counts())
    largest_set = std::max(largest_set, std::pow(entry.first.set_size, entry.first.stages));
  const double width = 0.5 / std::sqrt(largest_set);
  const auto half = static_cast<int>(std::log(largest_set / kLeastTail) / width);
  for (int i = -half; i <= half; ++i) {
    check_interrupt();
    Edge edge = edge_at(std::log(std::log1p(std::exp(i * width))));
    if (std::min(edge.survival, 1 - edge.survival) > kLeastTail) grid_.push_back(std::move(edge));
  }
}

StratifiedErrors::Edge StratifiedErrors::edge_at(double log_cumhaz) {
  constexpr double kStep = 1e-4;
  const auto survival = [&](double shift) {
    return std::exp(strata_.log_survival(log_cumhaz + shift, law_));
  };
  Edge edge{log_cumhaz, 0, (survival(kStep) - survival(-kStep)) / (2 * kStep), {}};
  for (const auto& [stratum, count] : strata_.counts()) {
    edge.survival_by_stratum.push_back(std::exp(stratum.log_survival(log_cumhaz, law_)));
    edge.survival += count / strata_.size() * edge.survival_by_stratum.back();
  }
  return edge;
}

// B is A less the squares of the strata's mean scores.
std::pair<Matrix, Matrix> StratifiedErrors::information_and_spread(
    const std::vector<const Edge*>& edges, const std::vector<Numbers>& changes) const {
  const auto size = static_cast<int>(changes.size());
  const size_t strata = strata_.counts().size();
  const Edge start{-kInf, 1, 0, Numbers(strata, 1)}, finish{kInf, 0, 0, Numbers(strata, 0)};
  Matrix information(size);
  std::vector<Vector> mean_scores(strata, Vector(size));
  Vector score(size);
  for (size_t bin = 0; bin <= edges.size(); ++bin) {
    const bool is_first = bin == 0, is_last = bin == edges.size();
    const Edge &from = is_first ? start : *edges[bin - 1], &to = is_last ? finish : *edges[bin];
    const double chance = from.survival - to.survival;
    if (!(chance > 0)) continue;
    for (int k = 0; k < size; ++k) {
      const double gained = is_first ? 0 : from.slope * changes[k][bin - 1];
      const double lost = is_last ? 0 : to.slope * changes[k][bin];
      score[k] = (gained - lost) / chance;
    }
    add_outer_product(strata_.size() * chance, score, information);
    for (size_t c = 0; c < strata; ++c) {
      const double own = from.survival_by_stratum[c] - to.survival_by_stratum[c];
      for (int k = 0; k < size; ++k) mean_scores[c][k] += own * score[k];
    }
  }
  Matrix spread = information;
  auto mean_score = mean_scores.begin();
  for (const auto& entry : strata_.counts())
    add_outer_product(-entry.second, *mean_score++, spread);
  return {information, spread};
}

void StratifiedErrors::correct(const Model& model, Distribution& distribution, double end,
                               Estimate& estimate) {
  const Parameters parameters = model.shared_parameters(estimate.link);
  const double last_level = end < kInf ? distribution.evaluate(Function::LogCumhaz, end, parameters)
                                       : distribution.log_cumhaz_at_infinity(parameters);
  std::vector<const Edge*> edges;
  Numbers levels;
  for (const Edge& edge : grid_) {
    if (!(edge.log_cumhaz < last_level)) break;
    edges.push_back(&edge);
    levels.push_back(edge.log_cumhaz);
  }
  Numbers times(levels.size());
  distribution.evaluate(Function::QuantileAtLogCumhaz, {levels.data(), true},
                        shared_columns(parameters), levels.size(), times.data());
  std::optional<Edge> last;
  if (end < kInf && last_level < kInf) {
    edges.push_back(&last.emplace(edge_at(last_level)));
    times.push_back(end);
  }

  auto [information, spread] =
      information_and_spread(edges, changes_along_root(model, distribution, estimate, times));
  for (int j = 0; j < model.size(); ++j) {
    if (estimate.root[j][j] == 0) information[j][j] = spread[j][j] = 1;  // It is on a bound.
  }
  const Cholesky bread(information);
  const Matrix inverse = bread.inverse();
  const Cholesky sandwich(product(inverse, product(spread, inverse)));
  if (!bread.positive_definite() || !sandwich.positive_definite()) {
    throw Error(Cause::Numerical,
                "The ranked units hold too little information for a covariance. Fix a parameter, "
                "or use `fit_mle()`.");
  }
  Matrix lower = sandwich.lower();
  for (int i = 0; i < model.size(); ++i) std::fill(lower[i] + i + 1, lower[i] + model.size(), 0.0);
  estimate.root = product(estimate.root, lower);
}

}  // namespace ordlife
