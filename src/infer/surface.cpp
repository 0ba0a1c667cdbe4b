#include "infer/surface.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "math/threads.h"
#include "optimize/local-maximum.h"

namespace ordlife {

namespace {

// A height may cost a climb, so a coarse lattice is computed and then halved. A midpoint is
// interpolated where its neighbours are smooth, or lie far below every contour.
class Surface {
 public:
  Surface(ModelObjective& objective, const Vector& link, const Numbers& first,
          const Numbers& second)
      : objective_(objective),
        start_(objective.start_at(link)),
        axes_{&first, &second},
        heights_(first.size() * second.size()),
        best_(heights_.size()) {}

  Numbers compute() {
    const size_t width = axes_[0]->size(), length = axes_[1]->size();
    size_t stride = kCoarsest;
    const auto suits = [&](size_t size) { return (size - 1) % stride == 0 && size > 3 * stride; };
    while (stride > 1 && !(suits(width) && suits(length))) stride /= 2;
    for (size_t row = 0; row < length; row += stride) {
      for (size_t column = 0; column < width; column += stride)
        evaluate(row * width + column, start_);
    }
    for (; stride > 1; stride /= 2) {
      for (size_t row = 0; row < length; row += stride) {
        fill_midpoints(row * width, stride, (width - 1) / stride);
      }
      for (size_t column = 0; column < width; column += stride / 2) {
        fill_midpoints(column, stride * width, (length - 1) / stride);
      }
    }
    return std::move(heights_);
  }

 private:
  static constexpr size_t kCoarsest = 8;
  static constexpr double kTolerance = 0.01;
  static constexpr double kFarBelow = 12;

  void evaluate(size_t cell, Vector z) {
    check_interrupt();
    const size_t width = axes_[0]->size();
    const std::array<double, 2> at = {(*axes_[0])[cell % width], (*axes_[1])[cell / width]};
    double height = 0;
    for (int j = 0; j < 2; ++j) {
      const Transform& map = objective_.transform(j);
      z[j] = map.from_link(at[j]);
      if (objective_.goal() == Goal::Posterior) height -= map.log_squeeze_slope(z[j]);
    }
    if (objective_.size() == 2) {
      height += objective_.value(z);
    } else {
      const Peak peak = maximize(objective_, z, only(0) | only(1), kQuickPeak);
      height += peak.value;
      if (peak.converged && peak.held == (only(0) | only(1))) best_[cell] = peak.z;
    }
    heights_[cell] = std::isfinite(height) ? height : -kInf;
    top_ = std::max(top_, heights_[cell]);
  }

  // Of the `gaps` between known cells that lie `step` apart, from `first`.
  void fill_midpoints(size_t first, size_t step, size_t gaps) {
    const auto known = [&](size_t i) { return heights_[first + i * step]; };
    for (size_t gap = 0; gap < gaps; ++gap) {
      const size_t cell = first + gap * step + step / 2;
      const double left = known(gap), right = known(gap + 1);
      const size_t higher = left > right ? cell - step / 2 : cell + step / 2;
      best_[cell] = best_[higher];

      // The cubic through the nearest four, and how far it is from a parabola.
      const size_t from = std::min(gap > 0 ? gap - 1 : 0, gaps - 3);
      const double t = static_cast<double>(gap - from) + 0.5;
      const double slope = known(from + 1) - known(from);
      const double bend = known(from + 2) - known(from + 1) - slope;
      const double third = known(from + 3) - 2 * known(from + 2) + known(from + 1) - bend;
      const double last_term = third * t * (t - 1) * (t - 2) / 6;
      // A concave function stays below the lines that come in from each side.
      const double ceiling =
          std::fmin(gap > 0 ? left + (left - known(gap - 1)) / 2 : kNaN,
                    gap + 1 < gaps ? right + (right - known(gap + 2)) / 2 : kNaN);
      const double low = top_ - kFarBelow;
      if (std::abs(last_term) < kTolerance) {
        heights_[cell] = known(from) + t * (slope + (t - 1) * bend / 2) + last_term;
      } else if (heights_[higher] == -kInf || (heights_[higher] < low && ceiling < low)) {
        heights_[cell] = (left + right) / 2;
      } else {
        evaluate(cell, best_[cell].size() > 0 && heights_[higher] > low ? best_[cell] : start_);
      }
    }
  }

  ModelObjective& objective_;
  Vector start_;
  std::array<const Numbers*, 2> axes_;
  Numbers heights_;
  std::vector<Vector> best_;  // by cell: a smooth peak at it or nearby, if one is known
  double top_ = -kInf;
};

}  // namespace

Numbers surface_view(ModelObjective& objective, const Vector& link, const Numbers& first,
                     const Numbers& second) {
  return Surface(objective, link, first, second).compute();
}

}  // namespace ordlife
