// The means of any two functions of a lifetime, as integrals over its log cumulative hazard:
//
//   E g(X) = integral of g(Q(level)) p(level),
//
// where Q is the quantile function and p the density of a Growth. That needs no knowledge of the
// family's scale, support or humps.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "family/distribution.h"
#include "family/growth.h"

namespace ordlife {

// The nodes of a growth's trapezoid rule that can matter, in rising order.
struct LevelRule {
  explicit LevelRule(Growth of);

  Growth growth;
  Numbers level;
  Numbers weight;
  Numbers parity;
  size_t centre;  // the node from which the growth's rule runs outwards
};

class ProbabilityScale {
 public:
  using Means = std::array<double, 2>;
  // Fills both functions' values at `count` lifetimes.
  using Integrand =
      std::function<void(const double* x, size_t count, double* first, double* second)>;

  // For a batch of `count` points, and a unit that has reached the age `given`.
  ProbabilityScale(Distribution& distribution, const LevelRule& rule,
                   const ParameterColumns& parameters, size_t count, double given = -kInf);

  // The lifetime at the rule's centre, which is a typical one.
  double typical(size_t point) { return lifetimes(point)[rule_.centre]; }
  double log_survival_to_start(size_t point) const { return -std::exp(base_[point]); }

  // Nothing, unless twice the step changes each mean by less than `tolerance` of its size.
  std::optional<Means> by_rule(size_t point, const Integrand& integrand, double tolerance);
  // Infinite where an integrand has not died away when doubles end, and NaN where the integral
  // misses its tolerance.
  Means adaptively(size_t point, const Integrand& integrand);

 private:
  const double* lifetimes(size_t point);
  void quantiles(size_t point, const double* log_growth, size_t count, double* out);
  void drop_runaways(size_t point, const double* log_growth, size_t count, double* x);
  void solve_batch(size_t first, size_t size);

  Distribution& distribution_;
  const LevelRule& rule_;
  const ParameterColumns& parameters_;
  Numbers base_;  // the log cumulative hazard at the start, by point
  // The lifetimes at the rule's nodes, for the points from first_ up to end_.
  Numbers lifetimes_;
  size_t first_ = 0;
  size_t end_ = 0;
  std::array<Numbers, 2> values_;
};

// One point of a batch, as a batch in which every point is the same.
inline ParameterColumns shared_point(const ParameterColumns& parameters, size_t point) {
  ParameterColumns one = columns_from(parameters, point);
  for (Column& column : one) column.varies = false;
  return one;
}

// The tolerance of ProbabilityScale::by_rule(). With an analytic integrand the rule's error is
// about the square of the change. Across a kink, which a user's formula may have, it is the change
// itself.
inline double rule_tolerance(const Family& family) {
  const bool is_analytic = !family.formula && !family.composition && !family.ends &&
                           !family.log_never_fails && family.support_parameter < 0;
  return is_analytic ? 1e-7 : 1e-10;
}

}  // namespace ordlife
