#include "integrate/marginal.h"

#include <algorithm>
#include <numeric>

#include "math/error.h"
#include "trace/kernels.h"

namespace ordlife {
namespace {

constexpr int kStencil = 8;
constexpr int kSplit = 4;
// A link this large stands for an infinite one: a reliability of exactly 0, say.
constexpr double kFar = 1e4;

using Cubic = std::array<double, 4>;

// Lagrange's weights for each cell of the stencil, and each point that splits the cell.
const auto kLagrange = [] {
  std::array<std::array<double, kStencil>, size_t{kStencil} * kSplit> table{};
  for (int point = 0; point < kStencil * kSplit; ++point) {
    for (int a = 0; a < kStencil; ++a) {
      table[point][a] = 1;
      for (int b = 0; b < kStencil; ++b) {
        if (b != a) table[point][a] *= (point / double{kSplit} - b) / (a - b);
      }
    }
  }
  return table;
}();

// Where the polynomial swings, as it does beside a wall or a kink, a straight line stands in.
void refine(const double* coarse, int count, Numbers& fine) {
  fine.resize(static_cast<size_t>(count - 1) * kSplit + 1);
  for (int cell = 0; cell + 1 < count; ++cell) {
    const int from = std::max(0, std::min(cell - kStencil / 2 + 1, count - kStencil));
    const double left = coarse[cell], right = coarse[cell + 1];
    const double around = std::min(std::abs(left - coarse[std::max(cell - 1, 0)]),
                                   std::abs(right - coarse[std::min(cell + 2, count - 1)]));
    const double leeway = std::max(std::abs(right - left), around) / 2;
    double* out = &fine[static_cast<size_t>(cell) * kSplit];
    out[0] = left;
    for (int part = 1; part < kSplit; ++part) {
      double curved = count < kStencil ? kNaN : 0;
      for (int a = 0; a < kStencil && count >= kStencil; ++a) {
        curved += kLagrange[(cell - from) * kSplit + part][a] * coarse[from + a];
      }
      const double straight = left + (right - left) * part / kSplit;
      out[part] = std::abs(curved - straight) <= leeway ? curved : straight;
    }
  }
  fine.back() = coarse[count - 1];
}

// Through values at -1, 0, 1 and 2.
Cubic cubic_through(double before, double left, double right, double after) {
  const double third = (after - before) / 6 + (left - right) / 2;
  const double second = (before + right) / 2 - left;
  return {left, right - left - second - third, second, third};
}

double evaluate(const Cubic& c, double t) { return c[0] + t * (c[1] + t * (c[2] + t * c[3])); }
double slope(const Cubic& c, double t) { return c[1] + t * (2 * c[2] + 3 * t * c[3]); }
double integral(const Cubic& c, double t) {
  return t * (c[0] + t * (c[1] / 2 + t * (c[2] / 3 + t * c[3] / 4)));
}

}  // namespace

void GridLaw::add_line(const double* link, const double* log_weight, size_t count,
                       double log_mass) {
  if (count < 2 || *std::max_element(log_weight, log_weight + count) < log_mass - 27) return;
  Numbers bounded(link, link + count), links, density;
  for (double& value : bounded) {
    const bool is_log = transform.link != Transform::Identity;
    if (!(std::abs(value) < (is_log ? kFar : kInf))) value = value > 0 ? kFar : -kFar;
  }
  refine(bounded.data(), static_cast<int>(count), links);
  refine(log_weight, static_cast<int>(count), density);
  for (double& value : density) value -= log_mass;
  kernels().exp(density.data(), density.size(), density.data());
  const auto direction = [&](size_t i) { return links[i + 1] > links[i]; };
  for (size_t from = 0, to = 1; to < links.size(); ++to) {
    if (to + 1 < links.size() && direction(to) == direction(from)) continue;
    add_run(links, density, from, to);
    from = to;
  }
}

void GridLaw::add_run(const Numbers& link, const Numbers& density, size_t from, size_t to) {
  const bool rising = link[to] > link[from];
  const auto cubic = [&](const Numbers& y, size_t cell) {
    const size_t left = rising ? from + cell : to - cell, right = rising ? left + 1 : left - 1;
    const size_t before = 2 * left - right, after = 2 * right - left;  // These wrap at the ends.
    if (before >= y.size() || after >= y.size()) return Cubic{y[left], y[right] - y[left]};
    return cubic_through(y[before], y[left], y[right], y[after]);
  };
  runs_.push_back({knots_.size(), knots_.size() + (to - from)});
  double below = 0;
  for (size_t i = 0; i < to - from; ++i) {
    Cell cell{below, cubic(link, i), cubic(density, i)};
    const double rise = evaluate(cell.link, 1) - cell.link[0];
    if (!(std::abs(cell.link[2]) + std::abs(cell.link[3]) < rise / 2)) {
      cell.link = {cell.link[0], rise};
    }
    below += std::max(integral(cell.density, 1), 0.0);
    knots_.push_back(cell.link[0]);
    cells_.push_back(cell);
  }
  knots_.push_back(link[rising ? to : from]);
  cells_.push_back({below, {knots_.back()}, {}});
  mass_ += below;
}

void GridLaw::finish() {
  if (!(mass_ > 0)) throw Error(Cause::Numerical, "The grid is too coarse for this quantity.");
  const auto [low, high] = std::minmax_element(knots_.begin(), knots_.end());
  lowest = *low;
  highest = *high;

  // Moments would be swamped by the tails, so these come from a few evenly spread draws.
  constexpr int kDraws = 19;
  Numbers draws;
  double due = 0.5 * mass_ / kDraws;
  for (const Cell& cell : cells_) {
    for (due -= cell.density[0]; due < 0; due += mass_ / kDraws) {
      if (std::abs(cell.link[0]) != kFar) draws.push_back(cell.link[0]);
    }
  }
  if (draws.empty()) return;
  std::sort(draws.begin(), draws.end());
  centre = draws[draws.size() / 2];
  spread = (draws[draws.size() * 5 / 6] - draws[draws.size() / 6]) / 2;
  if (spread == 0) spread = highest - lowest;
}

void GridLaw::add_part(const Run& run, double z, Point& point) const {
  if (z < knots_[run.first]) return;
  const double* knots = knots_.data();
  const size_t index = std::upper_bound(knots + run.first, knots + run.last + 1, z) - knots - 1;
  const Cell& cell = cells_[index];
  point.cdf += cell.below;
  if (index == run.last) return;
  double t = (z - knots[index]) / (knots[index + 1] - knots[index]);
  for (int i = 0; i < 3; ++i) {
    t = std::clamp(t - (evaluate(cell.link, t) - z) / slope(cell.link, t), 0.0, 1.0);
  }
  point.cdf += std::max(integral(cell.density, t), 0.0);
  point.density += std::max(evaluate(cell.density, t), 0.0) / slope(cell.link, t);
}

SmoothLaw::Point GridLaw::at(double z) const {
  Point point{0, 0};
  for (const Run& run : runs_) add_part(run, z, point);
  return {point.cdf / mass_, point.density / mass_};
}

double interpolation_error(const Line& line) {
  constexpr double kMidway = 35.0 / 32768;  // Bessel's coefficient of the eighth difference
  if (line.log_weight.size() <= kStencil) return kInf;
  Numbers differences = line.log_weight;
  for (int order = 0; order < kStencil; ++order) {
    std::adjacent_difference(differences.begin(), differences.end(), differences.begin());
  }
  double error = 0;
  for (size_t last = kStencil; last < differences.size(); ++last) {
    const double share = std::exp(line.log_weight[last - kStencil / 2] - line.log_mass);
    error += share * std::min(kMidway * std::abs(differences[last]), 1.0);
  }
  return error;
}

std::unique_ptr<GridLaw> law_on_grid(const Grid& grid, const Numbers& links,
                                     const Transform& transform, unsigned thinned_levels) {
  auto law = std::make_unique<GridLaw>(transform);
  Numbers link, log_weight;
  size_t node = 0;
  for (size_t end : grid.line_ends) {
    link.clear();
    log_weight.clear();
    for (; node < end; ++node) {
      if ((grid.marks[node] & thinned_levels) != 0) continue;
      link.push_back(links[node]);
      log_weight.push_back(grid.cloud.log_weight[node]);
    }
    law->add_line(link.data(), log_weight.data(), link.size(), 0);
  }
  law->finish();
  return law;
}

}  // namespace ordlife
