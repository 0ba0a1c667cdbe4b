// The law of weighted points, smoothed so that it has a density.
//
// The kernel is the fourth-order Gaussian one, (3 - u^2) phi(u) / 2. It adds no variance, so it
// moves a smooth law's probabilities by the fourth power of its width alone.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "integrate/law.h"

namespace ordlife {

class KernelLaw : public SmoothLaw {
 public:
  // The weights sum to 1. `middle` and `scale` say roughly where the links lie.
  KernelLaw(const Numbers& links, const Numbers& weights, const Transform& map, double middle,
            double scale)
      : width_(kWidth * scale) {
    constexpr double kFar = 1e4;  // It stands for an infinite link.
    transform = map;
    centre = middle;
    spread = scale;
    std::vector<Lump> points;
    for (size_t i = 0; i < links.size(); ++i) {
      if (weights[i] > 0) points.push_back({std::clamp(links[i], -kFar, kFar), weights[i]});
    }
    std::sort(points.begin(), points.end(), [](Lump a, Lump b) { return a.link < b.link; });
    merge_neighbours(points);
    lowest = lumps_.front().link - kReach * width_;
    highest = lumps_.back().link + kReach * width_;
  }

  Point at(double z) const override {
    Point sum{0, 0};
    for (const auto& [link, weight] : lumps_) {
      const double u = (z - link) / width_;
      if (u < -kReach) break;
      if (u > kReach) {
        sum.cdf += weight;
        continue;
      }
      const double phi = std::exp(-square(u) / 2 - kLogRootTwoPi);
      sum.cdf += weight * (normal_cdf(u) + u * phi / 2);
      sum.density += weight * (3 - square(u)) * phi / (2 * width_);
    }
    return {std::clamp(sum.cdf, 0.0, 1.0), std::max(sum.density, 0.0)};
  }

 private:
  static constexpr double kWidth = 0.15;  // in spreads
  static constexpr double kReach = 8;     // in widths

  struct Lump {
    double link;
    double weight;
  };

  // Points far closer than the kernel's width act as one, at their mean.
  void merge_neighbours(const std::vector<Lump>& sorted) {
    constexpr double kClose = 0.05;  // in widths
    double start = -kInf;
    for (const Lump& point : sorted) {
      if (point.link - start > kClose * width_) {
        start = point.link;
        lumps_.push_back({start, 0});
      }
      Lump& lump = lumps_.back();
      lump.weight += point.weight;
      lump.link += point.weight / lump.weight * (point.link - lump.link);
    }
  }

  double width_;
  std::vector<Lump> lumps_;
};

}  // namespace ordlife
