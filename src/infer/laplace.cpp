#include "infer/laplace.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "math/linear.h"

namespace ordlife {
namespace {

// Central differences of the fourth order: the multiples of a step, and their weights.
constexpr std::array<double, 4> kOffsets = {-2, -1, 1, 2};
constexpr std::array<double, 4> kSlopeWeights = {1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12};
constexpr std::array<double, 4> kBendWeights = {-1.0 / 12, 4.0 / 3, 4.0 / 3, -1.0 / 12};

Vector moved(Vector z, const Vector& direction, double distance) {
  for (int j = 0; j < z.size(); ++j) z[j] += distance * direction[j];
  return z;
}

// Axes along which a normal law is standard. With an information of C C', they are the columns of
// the inverse of C'.
class StandardAxes {
 public:
  explicit StandardAxes(const Matrix& information) : factor_(information) {
    const int size = information.size();
    for (int k = 0; k < size; ++k) {
      Vector column(size);
      for (int j = k; j < size; ++j) column[j] = factor_.lower()[j][k];
      axes_.push_back(factor_.solve(column));
    }
  }

  const Vector& operator[](int k) const { return axes_[k]; }

  // Adds derivatives along the axes to `out`, whose own are in the coordinates.
  void add_derivatives(const Expansion& along, Expansion& out) const {
    const Matrix& root = factor_.lower();
    const int size = root.size();
    for (int i = 0; i < size; ++i) {
      out.gradient[i] += dot(root[i], along.gradient, i + 1);
      Vector row(size);
      for (int k = 0; k < size; ++k) row[k] = dot(root[i], along.hessian[k], i + 1);
      for (int j = 0; j < size; ++j) out.hessian[i][j] += dot(root[j], row, j + 1);
    }
  }

 private:
  Cholesky factor_;
  std::vector<Vector> axes_;
};

double log_jacobian(const Objective& objective, const Vector& z) {
  double total = 0;
  for (int j = 0; j < objective.size(); ++j) total += objective.transform(j).log_slope(z[j]);
  return total;
}

// L, as a function of the coordinates. The posterior's derivatives are exact. Those of the tilt,
// log(factor / J), are differences with a `step` in standard deviations.
class TiltedDensity final : public Objective {
 public:
  TiltedDensity(Objective& posterior, const Laplace::LogFactor& factor, const Matrix& information,
                double step)
      : posterior_(posterior), factor_(factor), standard_(information), step_(step) {
    rate_coordinate_ = posterior.rate_coordinate();
    for (int j = 0; j < posterior.size(); ++j) axes_.push_back(posterior.axis(j));
    for (int i = 0; i < size(); ++i) {
      directions_.push_back(standard_[i]);
      for (int k = 0; k < i; ++k) directions_.push_back(moved(standard_[i], standard_[k], 1));
    }
  }

  double value(const Vector& z) override { return posterior_.value(z) + tilts({z})[0]; }

  void expand(const Vector& z, Derivatives order, Expansion& out) override {
    const Expansion tilt = expand_tilt(z);
    posterior_.expand(z, order, out);
    out.value += tilt.value;
    standard_.add_derivatives(tilt, out);
  }

 private:
  Numbers tilts(const std::vector<Vector>& points) const {
    Cloud links;
    for (const Vector& z : points) links.add(to_link(z));
    Numbers result = factor_(links);
    for (size_t i = 0; i < points.size(); ++i) result[i] -= log_jacobian(*this, points[i]);
    return result;
  }

  // A coordinate without units moves by no more than step_, however wide the posterior is.
  double step_along(const Vector& direction) const {
    double longest = 1;
    for (int j = 0; j < size(); ++j) {
      if (!has_units(j)) longest = std::max(longest, std::abs(direction[j]));
    }
    return step_ / longest;
  }

  // Along the standard axes. A mixed derivative follows from the bend along the sum of two.
  Expansion expand_tilt(const Vector& z) const {
    std::vector<Vector> points = {z};
    for (const Vector& direction : directions_) {
      const double step = step_along(direction);
      for (double offset : kOffsets) points.push_back(moved(z, direction, offset * step));
    }
    const Numbers values = tilts(points);
    const auto difference = [&](size_t line, const std::array<double, 4>& weights, int order) {
      double sum = 0;
      for (size_t i = 0; i < weights.size(); ++i)
        sum += weights[i] * (values[1 + line * weights.size() + i] - values[0]);
      return sum / std::pow(step_along(directions_[line]), order);
    };
    Expansion tilt;
    tilt.resize(size());
    tilt.value = values[0];
    Matrix& bend = tilt.hessian;
    size_t line = 0;
    for (int i = 0; i < size(); ++i) {
      tilt.gradient[i] = difference(line, kSlopeWeights, 1);
      bend[i][i] = difference(line++, kBendWeights, 2);
      for (int k = 0; k < i; ++k) {
        bend[i][k] = (difference(line++, kBendWeights, 2) - bend[i][i] - bend[k][k]) / 2;
        bend[k][i] = bend[i][k];
      }
    }
    return tilt;
  }

  Objective& posterior_;
  const Laplace::LogFactor& factor_;
  StandardAxes standard_;
  double step_;
  std::vector<Vector> directions_;  // each axis, followed by its sums with the earlier ones
};

}  // namespace

Laplace::Laplace(Objective& posterior, const Mode& start) : posterior_(posterior) {
  peak_.z = start.z;
  peak_.information = Cholesky(start.covariance).inverse();
  log_mass_ = log_integral([](const Cloud& links) { return Numbers(links.size); }, peak_);
}

// Without the power of 2 pi. It climbs from `peak`, and moves that. The step of the differences is
// halved until two results agree, which they never do at a kink.
std::optional<double> Laplace::log_integral(const LogFactor& factor, Peak& peak) const {
  constexpr double kFirstStep = 0.05;
  constexpr int kMostSteps = 5;
  constexpr double kTolerance = 1e-5;
  constexpr double kRounding = 1e-14;  // relative, in the log density
  constexpr Effort kEffort{kExactPeak.tolerance, 200};
  double last = kNaN;
  for (int halvings = 0; halvings < kMostSteps; ++halvings) {
    TiltedDensity density(posterior_, factor, peak.information, std::ldexp(kFirstStep, -halvings));
    peak = climb(density, peak.z, {}, kEffort);
    if (!peak.converged || posterior_.is_at_barrier(peak.z)) break;
    const Cholesky information(peak.information);
    if (!information.positive_definite()) break;
    const double result =
        peak.value + log_jacobian(posterior_, peak.z) - information.log_determinant() / 2;
    if (std::abs(result - last) < kTolerance + kRounding * std::abs(result)) return result;
    last = result;
  }
  return std::nullopt;
}

std::optional<double> Laplace::log_expectation(const LogFactor& factor) const {
  Peak peak = peak_;
  const std::optional<double> tilted = log_integral(factor, peak);
  if (!tilted || !log_mass_) return std::nullopt;
  return *tilted - *log_mass_;
}

Cloud Laplace::around_mode() const {
  const StandardAxes axes(peak_.information);
  Cloud links;
  links.add(posterior_.to_link(peak_.z));
  for (int k = 0; k < posterior_.size(); ++k) {
    for (double side : {-1, 1}) links.add(posterior_.to_link(moved(peak_.z, axes[k], side)));
  }
  return links;
}

}  // namespace ordlife
