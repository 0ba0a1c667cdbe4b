#include "model/tethered-objective.h"

#include <algorithm>

#include "model/stencil.h"

namespace ordlife {

namespace {

// Stiff enough to cross where a profile is not concave, and soft enough for long Newton steps.
constexpr double kStiffness = 100;
// In widths.
constexpr double kGradientStep = 1e-4;
constexpr double kHessianStep = 1e-2;

constexpr double kMostSteps = 1000;
// Each climb is repeated with a coordinate pinned at the ends that it can attain.
constexpr double kClimbsForEnds = 3;

}  // namespace

TetheredObjective::TetheredObjective(Objective& objective, Distribution& distribution,
                                     const Quantity& quantity, double estimate, double unit,
                                     Vector widths)
    : objective_(objective),
      distribution_(distribution),
      quantity_(quantity),
      estimate_(estimate),
      unit_(unit),
      widths_(std::move(widths)),
      most_steps_(kMostSteps) {
  for (int j = 0; j < objective.size(); ++j) {
    axes_.push_back(objective.axis(j));
    axes_.back().is_highest_at_start = false;  // The tether may pull the other way.
    if (axes_.back().attains(-1) || axes_.back().attains(1)) most_steps_ *= kClimbsForEnds;
  }
  axes_.push_back({{}, Axis::Ends::Open, true, false});
}

Vector TetheredObjective::untethered(const Vector& z) const {
  Vector inner(objective_.size());
  std::copy_n(z.begin(), inner.size(), inner.begin());
  return inner;
}

double TetheredObjective::value(const Vector& z) {
  if (is_spent()) return -kInf;
  return objective_.value(untethered(z)) - kStiffness * square(stretch(z)) / 2;
}

Vector TetheredObjective::gradient_of_s(const Vector& inner) {
  Vector steps = widths_;
  for (double& step : steps) step *= kGradientStep;
  Vector gradient = Stencil::along_axes(objective_, inner, steps).slopes(distribution_, quantity_);
  for (double& slope : gradient) slope /= unit_;
  return gradient;
}

void TetheredObjective::expand(const Vector& z, Derivatives order, Expansion& out) {
  out.resize(size());
  out.value = -kInf;
  ++steps_;
  if (is_spent()) return;
  const int t = objective_.size();
  const Vector inner = untethered(z), slope = gradient_of_s(inner);
  const double pull = kStiffness * stretch(z);
  objective_.expand(inner, order, inner_);
  out.value = inner_.value - square(pull) / (2 * kStiffness);
  for (int j = 0; j < t; ++j) out.gradient[j] = inner_.gradient[j] + pull * slope[j];
  out.gradient[t] = -pull;
  if (order == Derivatives::First) return;

  for (int j = 0; j < t; ++j) {
    const double step = kHessianStep * widths_[j];
    Vector moved = inner;
    moved[j] = inner[j] + step;
    const Vector up = gradient_of_s(moved);
    moved[j] = inner[j] - step;
    const Vector down = gradient_of_s(moved);
    for (int k = 0; k <= j; ++k) {
      const double bend = (up[k] - down[k]) / (2 * step);
      out.hessian[j][k] = out.hessian[k][j] =
          inner_.hessian[j][k] + pull * bend - kStiffness * slope[j] * slope[k];
    }
    out.hessian[j][t] = out.hessian[t][j] = kStiffness * slope[j];
  }
  out.hessian[t][t] = -kStiffness;
}

}  // namespace ordlife
