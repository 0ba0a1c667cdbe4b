// Root finding in one variable.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "math/constants.h"
#include "math/error.h"

namespace ordlife {

// What guards Newton's method for a rising function: a step that leaves it goes to its middle
// instead. The caller takes the steps, so that it can take many searches' at once.
struct RootBracket {
  void narrow(double at, bool is_above_root) { (is_above_root ? high : low) = at; }
  double middle() const { return (low + high) / 2; }
  double width() const { return high - low; }

  double low;
  double high;
};

struct Probe {
  double at;
  double value;
};

[[noreturn]] inline void refuse_root(Probe a, Probe b) {
  throw Error(Cause::Numerical, "A search found no root between " + format_number(a.at) + " and " +
                                    format_number(b.at) + ". Use another `method`.");
}

// The root of f between two probes of opposite sign, by Chandrupatla's method: inverse quadratic
// interpolation where the last three points allow it, and bisection elsewhere. Fails if the
// budget is spent, or if the bracket closes on a point where f is undefined.
template <class F>
double find_root(F&& f, Probe a, Probe b, double tolerance) {
  constexpr int kMostSteps = 2500;  // Bisection takes 2100 to cross all the doubles.
  const double secant = a.value / (a.value - b.value);
  double fraction = secant > 0.01 && secant < 0.99 ? secant : 0.5;
  for (int i = 0; a.value != 0 && b.value != 0; ++i) {
    if (i == kMostSteps) refuse_root(a, b);
    const double at = a.at + fraction * (b.at - a.at);
    const Probe next{at, f(at)};
    Probe c = a;
    if ((next.value < 0) != (a.value < 0)) {
      c = b;
      b = a;
    }
    a = next;
    const double margin = (tolerance + 4e-16 * std::abs(a.at)) / std::abs(b.at - a.at);
    if (margin > 0.5) break;
    const double place = (a.at - b.at) / (c.at - b.at);
    const double height = (a.value - b.value) / (c.value - b.value);
    fraction = 0.5;
    if (height * height < place && (1 - height) * (1 - height) < 1 - place) {
      fraction = a.value / (b.value - a.value) * c.value / (b.value - c.value) +
                 (c.at - a.at) / (b.at - a.at) * a.value / (c.value - a.value) * b.value /
                     (c.value - b.value);
    }
    fraction = std::clamp(fraction, margin, 1 - margin);
  }
  if (a.value == 0 || b.value == 0) return a.value == 0 ? a.at : b.at;
  if (std::isnan(a.value) || std::isnan(b.value)) refuse_root(a, b);
  return std::abs(a.value) < std::abs(b.value) ? a.at : b.at;
}

// Walks from `start` in doubling steps until f changes sign, and finds the root there. Gives
// nothing if the walk goes further than `reach` first.
template <class F>
std::optional<double> walk_to_root(F&& f, Probe start, double step, double reach,
                                   double tolerance) {
  const double origin = start.at;
  while (start.value != 0) {
    if (!(std::abs(start.at - origin) < reach) || step == 0) return std::nullopt;
    const Probe next{start.at + step, f(start.at + step)};
    if (std::isnan(next.value)) return std::nullopt;
    if ((next.value < 0) != (start.value < 0)) return find_root(f, start, next, tolerance);
    start = next;
    step *= 2;
  }
  return start.at;
}

// The root of a rising function, searched for from `guess` in steps that start at `step`.
template <class F>
std::optional<double> solve_rising(F&& f, double guess, double step, double reach,
                                   double tolerance) {
  const Probe start{guess, f(guess)};
  if (std::isnan(start.value)) return std::nullopt;
  return walk_to_root(f, start, start.value < 0 ? step : -step, reach, tolerance);
}

}  // namespace ordlife
