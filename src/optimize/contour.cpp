// Venzon and Moolgavkar's (1988) equations, for any function g: the objective f is at its level,
// and grad f + m grad g = 0. Each step solves them for a quadratic f and a linear g. The curvature
// of f + m g comes from BFGS updates, so a step needs first derivatives alone.
#include "optimize/contour.h"

#include <algorithm>
#include <cmath>

#include "math/threads.h"

namespace ordlife {

namespace {

Vector times(const Matrix& matrix, const Vector& x) {
  Vector result(x.size());
  for (int i = 0; i < x.size(); ++i) result[i] = dot(matrix[i], x, x.size());
  return result;
}

// a + factor * b.
Vector plus(Vector a, double factor, const Vector& b) {
  for (int i = 0; i < a.size(); ++i) a[i] += factor * b[i];
  return a;
}

// Of an inverse curvature, from a step and the fall in the gradient over it.
void update_bfgs(Matrix& inverse, const Vector& step, const Vector& fall) {
  const int size = step.size();
  const Vector image = times(inverse, fall);
  const double curvature = dot(step, fall, size);
  if (!(curvature > 0)) return;
  const double weight = (1 + dot(fall, image, size) / curvature) / curvature;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      inverse[i][j] +=
          weight * step[i] * step[j] - (image[i] * step[j] + step[i] * image[j]) / curvature;
    }
  }
}

}  // namespace

std::optional<Vector> extreme_on_contour(Objective& objective, const Peak& top,
                                         const Matrix& top_covariance, double depth,
                                         const Gradient& gradient) {
  constexpr int kMostSteps = 60, kMostHalvings = 12;
  constexpr double kDeepestStep = 3;    // in depths
  constexpr double kTolerance = 1e-14;  // the squared length of a last step, in standard errors
  constexpr double kLooser = 1e6;
  constexpr double kRounding = 1e-14;  // of the objective
  const int size = objective.size();
  const double level = top.value - depth;
  const double tolerance = std::max(kTolerance, square(kRounding * top.value) / depth);

  Matrix covariance = top_covariance;
  Vector z = top.z, slope = gradient(z);
  Expansion at{top.value, Vector(size), Matrix(size)}, next;
  for (int iteration = 0; iteration < kMostSteps; ++iteration) {
    check_interrupt();
    const Vector uphill = times(covariance, at.gradient), outwards = times(covariance, slope);
    const double room = 2 * (at.value - level) + dot(at.gradient, uphill, size);
    const double multiplier = std::sqrt(std::max(room, 0.0) / dot(slope, outwards, size));
    const Vector residual = plus(at.gradient, multiplier, slope);
    Vector step = plus(uphill, multiplier, outwards);
    const double length = dot(residual, step, size);
    if (!(length >= 0 && length < kInf)) return std::nullopt;
    if (length < tolerance) {
      // Beside a pole of g the updates can shrink every step to nothing, far from any solution.
      const bool is_solved =
          room > 0 && dot(residual, times(top_covariance, residual), size) < kLooser * tolerance;
      return is_solved ? std::optional(plus(z, 1, step)) : std::nullopt;
    }

    for (int halvings = 0;; ++halvings) {
      if (halvings == kMostHalvings) return std::nullopt;
      objective.expand(plus(z, 1, step), Derivatives::First, next);
      if (next.value > top.value - kDeepestStep * depth) break;
      for (double& part : step) part /= 2;
    }
    z = plus(z, 1, step);
    slope = gradient(z);
    update_bfgs(covariance, step, plus(residual, -1, plus(next.gradient, multiplier, slope)));
    std::swap(at, next);
  }
  return std::nullopt;
}

}  // namespace ordlife
