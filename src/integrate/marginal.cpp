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
  const double third = (after - before) * (1.0 / 6) + (left - right) / 2;
  const double second = (before + right) / 2 - left;
  return {left, right - left - second - third, second, third};
}

double evaluate(const Cubic& c, double t) { return c[0] + t * (c[1] + t * (c[2] + t * c[3])); }
double slope(const Cubic& c, double t) { return c[1] + t * (2 * c[2] + 3 * t * c[3]); }
double integral(const Cubic& c, double t) {
  return t * (c[0] + t * (c[1] / 2 + t * (c[2] * (1.0 / 3) + t * c[3] / 4)));
}

}  // namespace

void GridLaw::reserve(size_t nodes) {
  knots_.reserve(nodes * kSplit);
  cells_.reserve(nodes * kSplit);
}

void GridLaw::add_line(const double* link, const double* log_weight, size_t count) {
  constexpr double kNegligible = -27;
  if (count < 2 || *std::max_element(log_weight, log_weight + count) < kNegligible) return;
  bounded_.assign(link, link + count);
  const double largest = transform.link != Transform::Identity ? kFar : kInf;
  for (double& value : bounded_) {
    if (!(std::abs(value) < largest)) value = value > 0 ? kFar : -kFar;
  }
  refine(bounded_.data(), static_cast<int>(count), fine_links_);
  refine(log_weight, static_cast<int>(count), fine_density_);
  kernels().exp(fine_density_.data(), fine_density_.size(), fine_density_.data());

  const auto direction = [&](size_t i) { return fine_links_[i + 1] > fine_links_[i]; };
  for (size_t from = 0, to = 1; to < fine_links_.size(); ++to) {
    if (to + 1 < fine_links_.size() && direction(to) == direction(from)) continue;
    add_run(fine_links_, fine_density_, from, to);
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
  const size_t first = knots_.size();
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
  runs_.push_back({first, knots_.size() - 1, knots_[first], knots_.back(), below});
  mass_ += below;
}

void GridLaw::finish() {
  if (!(mass_ > 0)) throw Error(Cause::Numerical, "The grid is too coarse for this quantity.");
  lowest = kInf;
  highest = -kInf;
  for (const Run& run : runs_) {
    lowest = std::min(lowest, run.lowest);
    highest = std::max(highest, run.highest);
  }

  // Moments would be swamped by the tails, so these come from a few evenly spread draws.
  constexpr int kDraws = 19;
  Numbers draws;
  draws.reserve(kDraws + 1);
  const double spacing = mass_ / kDraws;
  double due = spacing / 2;
  for (const Cell& cell : cells_) {
    for (due -= cell.density[0]; due < 0; due += spacing) {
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
  constexpr double kFaint = 1e-8;
  constexpr int kMostSteps = 3;
  constexpr double kLastStep = 1e-4;  // Newton's error is then about its square.
  if (z < run.lowest) return;
  if (z >= run.highest) {
    point.cdf += run.mass;
    return;
  }
  if (run.mass < kFaint * mass_) {  // Its shape cannot matter.
    const double density = run.mass / (run.highest - run.lowest);
    point.cdf += density * (z - run.lowest);
    point.density += density;
    return;
  }
  // A binary search without branches, which the processor could not predict.
  size_t index = run.first;
  for (size_t length = run.last - run.first; length > 1; length -= length / 2) {
    index += knots_[index + length / 2] <= z ? length / 2 : 0;
  }
  const Cell& cell = cells_[index];
  double t = (z - knots_[index]) / (knots_[index + 1] - knots_[index]), step = kInf;
  for (int i = 0; i < kMostSteps && std::abs(step) > kLastStep; ++i) {
    step = (evaluate(cell.link, t) - z) / slope(cell.link, t);
    t = std::clamp(t - step, 0.0, 1.0);
  }
  point.cdf += cell.below + std::max(integral(cell.density, t), 0.0);
  point.density += std::max(evaluate(cell.density, t), 0.0) / slope(cell.link, t);
}

SmoothLaw::Point GridLaw::at(double z) const {
  Point point{0, 0};
  for (const Run& run : runs_) add_part(run, z, point);
  return {point.cdf / mass_, point.density / mass_};
}

double interpolation_error(const Line& line) {
  constexpr double kMidway = 35.0 / 32768;  // Bessel's coefficient of the eighth difference
  constexpr std::array<double, kStencil + 1> kDifference = {1, -8, 28, -56, 70, -56, 28, -8, 1};
  if (line.size() <= kStencil) return kInf;
  double error = 0;
  for (size_t first = 0; first + kStencil < line.size(); ++first) {
    double difference = 0;
    for (size_t k = 0; k <= kStencil; ++k) difference += kDifference[k] * line.log_share(first + k);
    const double share = std::exp(line.log_share(first + kStencil / 2));
    error += share * std::min(kMidway * std::abs(difference), 1.0);
  }
  return error;
}

std::unique_ptr<GridLaw> law_along(const Line& line, double factor, const Transform& transform) {
  Numbers link(line.size()), log_weight(line.size());
  for (size_t i = 0; i < line.size(); ++i) {
    link[i] = factor * line.z(i);
    log_weight[i] = line.log_share(i);
  }
  auto law = std::make_unique<GridLaw>(transform);
  law->reserve(line.size());
  law->add_line(link.data(), log_weight.data(), line.size());
  law->finish();
  law->lowest = -kInf;
  law->highest = kInf;
  return law;
}

std::unique_ptr<GridLaw> law_on_grid(const GridNodes& nodes, const Numbers& links,
                                     const Transform& transform, unsigned thinned_levels) {
  auto law = std::make_unique<GridLaw>(transform);
  law->reserve(thinned_levels == 0 ? links.size() : links.size() / 2 + nodes.line_ends.size());
  Numbers link, log_weight;
  size_t node = 0;
  for (size_t end : nodes.line_ends) {
    link.clear();
    log_weight.clear();
    for (; node < end; ++node) {
      if ((nodes.marks[node] & thinned_levels) != 0) continue;
      link.push_back(links[node]);
      log_weight.push_back(nodes.cloud.log_weight[node]);
    }
    law->add_line(link.data(), log_weight.data(), link.size());
  }
  law->finish();
  return law;
}

}  // namespace ordlife
