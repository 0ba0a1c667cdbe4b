#include "integrate/lattice.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "math/threads.h"
#include "trace/kernels.h"

namespace ordlife {

namespace {

// By level: a point, and the derivative of each coordinate in its own uniform.
struct Image {
  std::array<double, kMaxGridSize> z{};
  std::array<double, kMaxGridSize> slope{};
};

// The quantile function of a line whose log weights are straight between its nodes.
class LineQuantiles {
 public:
  struct Position {
    size_t cell;
    double fraction;  // of the way across it
    double slope;     // of the fraction in the probability
  };

  explicit LineQuantiles(const Line& line) : below_(line.size()) {
    constexpr double kSteepest = 30, kLevel = 1e-6;
    for (size_t i = 0; i + 1 < line.size(); ++i) {
      const double left = line.log_share(i), right = line.log_share(i + 1);
      double rise = std::clamp(right - left, -kSteepest, kSteepest);
      if (std::abs(rise) < kLevel) rise = kLevel;
      rises_.push_back(rise);
      const double mass =
          std::exp(std::max(left, right)) * -std::expm1(-std::abs(rise)) / std::abs(rise);
      below_[i + 1] = below_[i] + mass;
    }
  }

  Position at(double p) const {
    const double wanted = p * below_.back();
    const size_t cell =
        std::lower_bound(below_.begin() + 1, below_.end() - 1, wanted) - below_.begin() - 1;
    const double mass = below_[cell + 1] - below_[cell];
    const double rise = rises_[cell], growth = std::expm1(rise);
    const double grown = growth * (wanted - below_[cell]) / mass;
    return {cell, std::log1p(grown) / rise, growth / (1 + grown) / rise * below_.back() / mass};
  }

 private:
  Numbers below_;  // the mass up to each node
  Numbers rises_;  // in the log weight, across each cell
};

class RosenblattMap {
 public:
  explicit RosenblattMap(const Grid& grid) : grid_(grid) {}

  // Nothing, if the sheet has too few nodes. Inner coordinates are interpolated between the same
  // quantiles of the two sheets on either side.
  std::optional<Image> image(const Sheet* sheet, int level, const double* uniform) {
    if (sheet == nullptr || sheet->line.size() < 2) return std::nullopt;
    const Line& line = sheet->line;
    const auto [cell, fraction, slope] =
        quantiles_.try_emplace(sheet, line).first->second.at(uniform[level]);
    Image result;
    if (level + 1 < grid_.levels()) {
      const std::optional<Image> left = image(grid_.within(*sheet, cell), level + 1, uniform);
      const std::optional<Image> right = image(grid_.within(*sheet, cell + 1), level + 1, uniform);
      if (!left && !right) return std::nullopt;
      const Image &a = left ? *left : *right, &b = right ? *right : *left;
      for (int l = level + 1; l < grid_.levels(); ++l) {
        result.z[l] = a.z[l] + fraction * (b.z[l] - a.z[l]);
        result.slope[l] = a.slope[l] + fraction * (b.slope[l] - a.slope[l]);
      }
    }
    const double width = line.z(cell + 1) - line.z(cell);
    result.z[level] = line.z(cell) + fraction * width;
    result.slope[level] = slope * width;
    return result;
  }

 private:
  const Grid& grid_;
  std::map<const Sheet*, LineQuantiles> quantiles_;
};

}  // namespace

// The first coordinate is evenly spaced. The others are Kronecker's sequence, in powers of the
// golden ratio or of the plastic number.
Cloud even_points(size_t count, int levels) {
  constexpr double kGolden = 0.6180339887498949, kPlastic = 0.7548776662466927;
  const auto fractional = [](double x) { return x - std::floor(x); };
  Cloud cube;
  Vector point(kMaxGridSize);
  for (size_t i = 0; i < count; ++i) {
    const double place = static_cast<double>(i) + 0.5;
    point[0] = place / static_cast<double>(count);
    point[1] = fractional(place * (levels == 2 ? kGolden : kPlastic));
    point[2] = fractional(place * kPlastic * kPlastic);
    cube.add(point);
  }
  return cube;
}

Cloud lattice_points(const Grid& grid, const GridDensity& density, const Cloud& cube) {
  RosenblattMap map(grid);
  Cloud cloud(grid.levels());
  Vector point(grid.levels());
  for (size_t i = 0; i < cube.size; ++i) {
    Vector uniform = cube.point(i);
    // A smooth step crowds the points towards the tails, where the ends of a band lie.
    double log_volume = 0;
    for (int l = 0; l < grid.levels(); ++l) {
      const double u = uniform[l];
      uniform[l] = u * u * (3 - 2 * u);
      log_volume += std::log(6 * u * (1 - u));
    }
    const std::optional<Image> image = map.image(&grid.outer(), 0, uniform.begin());
    if (!image) log_volume = -kInf;
    for (int l = 0; image && l < grid.levels(); ++l) {
      point[grid.order()[l]] = image->z[l];
      log_volume += std::log(image->slope[l]);
    }
    cloud.add(point);
    cloud.log_weight.push_back(log_volume);
  }

  Numbers weights(cloud.size);
  density(cloud.columns(), cloud.size, weights.data());
  for (size_t i = 0; i < cloud.size; ++i) {
    const double log_weight = cloud.log_weight[i] + weights[i];
    cloud.log_weight[i] = weights[i] = log_weight < kInf ? log_weight : -kInf;
  }
  const ScaledSum total = kernels().sum_exp(weights.data(), cloud.size);
  for (double& log_weight : cloud.log_weight) log_weight -= total.log_unit + std::log(total.sum);
  return cloud;
}

}  // namespace ordlife
