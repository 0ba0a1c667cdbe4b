#include "integrate/surrogate.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "integrate/grid.h"
#include "math/linear.h"
#include "math/special.h"
#include "math/threads.h"

namespace ordlife {

namespace {

constexpr int kHighestOrder = 16;
constexpr std::array<int, 6> kOrders = {4, 6, 8, 10, 13, kHighestOrder};
// Of the root mean square of the difference between two orders, under the normal approximation.
constexpr double kTolerance = 1e-7;
// The polynomial holds within so many standard deviations.
constexpr double kRadius = 9;
// A fall in the log density that is deeper than any grid goes.
constexpr double kNegligibleFall = 30;

constexpr int kWays = 8;  // points that are computed together
using Several = std::array<double, kWays>;
using Basis = std::array<Several, kHighestOrder>;

// Hermite's polynomials, with a mean square of 1 under the standard normal.
void fill_basis(const Several& x, int order, Basis& basis) {
  basis[0].fill(1);
  basis[1] = x;
  for (int k = 2; k < order; ++k) {
    const double unit = 1 / std::sqrt(k), before = std::sqrt(k - 1);
    for (int i = 0; i < kWays; ++i)
      basis[k][i] = (x[i] * basis[k - 1][i] - before * basis[k - 2][i]) * unit;
  }
}

// Over the last `axes` coordinates, with degrees that sum to less than `order`.
Several sum_terms(const Basis* basis, int axes, int order, const double*& coefficient) {
  Several total{};
  for (int k = 0; k < order; ++k) {
    Several factor;
    if (axes == 1) {
      factor.fill(*coefficient++);
    } else {
      factor = sum_terms(basis + 1, axes - 1, order - k, coefficient);
    }
    for (int i = 0; i < kWays; ++i) total[i] += factor[i] * (*basis)[k][i];
  }
  return total;
}

// The tensor product of a rule, with the last coordinate changing fastest.
struct ProductRule {
  ProductRule(const QuadratureRule& rule, int axes) : scores(axes) {
    const size_t order = rule.node.size();
    const auto count = static_cast<size_t>(std::lround(std::pow(order, axes)));
    weight.assign(count, 1);
    for (size_t i = 0; i < count; ++i) {
      size_t digits = i;
      for (int j = axes - 1; j >= 0; --j, digits /= order) {
        scores[j].push_back(rule.node[digits % order]);
        weight[i] *= rule.weight[digits % order];
      }
    }
  }

  std::vector<Numbers> scores;  // by coordinate
  Numbers weight;
};

Columns columns_of(const std::vector<Numbers>& points) {
  Columns columns(static_cast<int>(points.size()));
  for (int j = 0; j < columns.size(); ++j) columns[j] = {points[j].data(), true};
  return columns;
}

// Turns values at a ProductRule's nodes into coefficients, one coordinate at a time.
Numbers hermite_transform(Numbers values, const QuadratureRule& rule, int axes) {
  const size_t order = rule.node.size();
  std::vector<Basis> basis(order);
  for (size_t node = 0; node < order; ++node) {
    fill_basis({rule.node[node]}, static_cast<int>(order), basis[node]);
  }
  size_t stride = 1;
  for (int axis = 0; axis < axes; ++axis, stride *= order) {
    Numbers next(values.size());
    for (size_t block = 0; block < values.size(); block += stride * order) {
      for (size_t degree = 0; degree < order; ++degree) {
        for (size_t node = 0; node < order; ++node) {
          const double factor = rule.weight[node] * basis[node][degree][0];
          const double* from = &values[block + node * stride];
          for (size_t i = 0; i < stride; ++i) next[block + degree * stride + i] += factor * from[i];
        }
      }
    }
    values = std::move(next);
  }
  return values;
}

// Those whose degrees sum to less than the order.
Numbers low_degrees(const Numbers& coefficients, size_t order) {
  Numbers kept;
  if (order == 0) return kept;
  for (size_t i = 0; i < coefficients.size(); ++i) {
    size_t degree = 0;
    for (size_t digits = i; digits > 0; digits /= order) degree += digits % order;
    if (degree < order) kept.push_back(coefficients[i]);
  }
  return kept;
}

}  // namespace

Surrogate::Surrogate(Objective& objective, const Mode& mode)
    : objective_(&objective),
      centre_(mode.z),
      root_(Cholesky(mode.covariance).lower()),
      top_(objective.value(mode.z)) {}

std::optional<Surrogate> Surrogate::fit(Objective& objective, const Mode& mode, double rounding) {
  constexpr double kLeastGain = 5;  // from one order to the next
  Surrogate result(objective, mode);
  double last_miss = kInf;
  for (int order : kOrders) {
    check_interrupt();
    const QuadratureRule rule = gauss_normal(order);
    const ProductRule nodes(rule, objective.size());
    const std::vector<Numbers> z = result.to_coordinates(nodes.scores);
    const size_t count = nodes.weight.size();
    Numbers heights(count), guesses(count);
    objective.values(columns_of(z), count, heights.data());

    double squares = 0;
    if (result.order_ > 0) result.polynomial_values(columns_of(z), count, guesses.data());
    for (size_t i = 0; i < count; ++i) squares += nodes.weight[i] * square(heights[i] - guesses[i]);
    const double miss = result.order_ > 0 ? std::sqrt(squares) : kInf;
    const bool agrees = miss < kTolerance + rounding;
    if (!agrees && !(miss * kLeastGain <= last_miss)) return std::nullopt;
    last_miss = miss;

    for (double& height : heights) height -= result.top_;
    result.order_ = order;
    result.coefficients_ =
        low_degrees(hermite_transform(std::move(heights), rule, objective.size()), order);
    if (agrees) return result.holds_at_edge() ? std::optional(result) : std::nullopt;
  }
  return std::nullopt;
}

std::vector<Numbers> Surrogate::to_coordinates(const std::vector<Numbers>& scores) const {
  std::vector<Numbers> z;
  for (int j = 0; j < centre_.size(); ++j) {
    z.emplace_back(scores[j].size(), centre_[j]);
    for (int k = 0; k <= j; ++k) {
      for (size_t i = 0; i < z[j].size(); ++i) z[j][i] += root_[j][k] * scores[k][i];
    }
  }
  return z;
}

// Along the axes and the diagonals.
bool Surrogate::holds_at_edge() const {
  constexpr double kClose = 0.01;
  ProductRule edge({{-1, 0, 1}, {1, 1, 1}}, centre_.size());
  const size_t count = edge.weight.size();
  for (size_t i = 0; i < count; ++i) {
    double squares = 0;
    for (const Numbers& score : edge.scores) squares += square(score[i]);
    for (Numbers& score : edge.scores) score[i] *= kRadius / std::sqrt(std::max(squares, 1.0));
  }
  const std::vector<Numbers> z = to_coordinates(edge.scores);
  Numbers heights(count), guesses(count);
  objective_->values(columns_of(z), count, heights.data());
  polynomial_values(columns_of(z), count, guesses.data());
  for (size_t i = 0; i < count; ++i) {
    const bool is_negligible =
        heights[i] < top_ - kNegligibleFall && guesses[i] < top_ - kNegligibleFall;
    if (!is_negligible && !(std::abs(heights[i] - guesses[i]) < kClose)) return false;
  }
  return true;
}

// A point beyond the radius gets the value at the edge, on its way from the centre. `excess` is
// then how far a normal log density would fall from there.
void Surrogate::polynomial_values(const Columns& z, size_t count, double* out,
                                  double* excess) const {
  const int size = centre_.size();
  for (size_t first = 0; first < count; first += kWays) {
    const size_t points = std::min<size_t>(kWays, count - first);
    std::array<Several, kMaxGridSize> scores{};
    for (size_t i = 0; i < points; ++i) {
      double squares = 0;
      for (int j = 0; j < size; ++j) {
        double rest = z[j][first + i] - centre_[j];
        for (int k = 0; k < j; ++k) rest -= root_[j][k] * scores[k][i];
        scores[j][i] = rest / root_[j][j];
        squares += square(scores[j][i]);
      }
      if (excess != nullptr) excess[first + i] = std::max(squares - square(kRadius), 0.0) / 2;
      if (squares <= square(kRadius)) continue;
      for (int j = 0; j < size; ++j) scores[j][i] *= kRadius / std::sqrt(squares);
    }
    std::array<Basis, kMaxGridSize> basis;
    for (int j = 0; j < size; ++j) fill_basis(scores[j], order_, basis[j]);
    const double* coefficient = coefficients_.data();
    const Several heights = sum_terms(basis.data(), size, order_, coefficient);
    for (size_t i = 0; i < points; ++i) out[first + i] = top_ + heights[i];
  }
}

// Beyond the radius a negligible density goes on falling as a normal one does. A skewed one may
// still matter there, and then the objective itself is asked.
void Surrogate::values(const Columns& z, size_t count, double* out) const {
  Numbers excess(count);
  polynomial_values(z, count, out, excess.data());
  Vector point(centre_.size());
  for (size_t i = 0; i < count; ++i) {
    if (excess[i] == 0 || out[i] < top_ - kNegligibleFall) {
      out[i] -= excess[i];
      continue;
    }
    for (int j = 0; j < point.size(); ++j) point[j] = z[j][i];
    out[i] = objective_->value(point);
  }
}

}  // namespace ordlife
