// The point of a contour at which a function is greatest, such as the end of a profile interval.
#pragma once

#include <functional>
#include <optional>

#include "optimize/newton.h"

namespace ordlife {

using Gradient = std::function<Vector(const Vector& z)>;

// The contour lies `depth` below the smooth peak `top`, whose inverse information is
// `top_covariance`. Gives nothing unless the search soon settles, as it does where the peak is
// anything like a parabola.
std::optional<Vector> extreme_on_contour(Objective& objective, const Peak& top,
                                         const Matrix& top_covariance, double depth,
                                         const Gradient& gradient);

}  // namespace ordlife
