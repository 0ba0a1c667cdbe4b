#include "trace/integral-tail.h"

namespace ordlife {
namespace {

using Probe = TracedIntegrand::Probe;
using Points = TracedIntegrand::Points;
constexpr int kCount = TracedIntegrand::kPoints;

// The log of the mass that a tail may hold, and how much less is near enough to that.
constexpr double kLogTailMass = -12, kLogLeeway = 3;

bool is_finite(const Probe& probe) { return std::isfinite(probe.log_value); }
bool is_heavy(const Probe& probe) { return is_finite(probe) && probe.log_mass > kLogTailMass; }
bool is_in_tail(const Probe& probe) {
  return is_finite(probe) && probe.slope > 0 && !is_heavy(probe);
}

// The tail begins between two points. Where g has no log, the side on which it has one tells
// whether that is the near tail or the far one.
class TailSearch {
 public:
  TailSearch(TracedIntegrand& integrand, double direction)
      : integrand_(integrand), direction_(direction) {}

  std::optional<Probe> run() {
    // No simple numbers, at which a formula's derivative may be 0 / 0.
    constexpr Points kFirst = {-61.3, -30.7, -15.1, -7.9, -4.3, -2.3, -1.1, -0.31,
                               0.37,  1.3,   2.6,   4.7,  8.3,  16.3, 31.9, 63.7};
    const TracedIntegrand::Probes scan = integrand_.probe(kFirst, direction_);
    const auto* best = std::find_if(scan.begin(), scan.end(), is_heavy);
    if (best == scan.end()) {
      best = std::max_element(scan.begin(), scan.end(), [](const Probe& a, const Probe& b) {
        return std::isnan(a.log_value) || a.log_value < b.log_value;
      });
    }
    if (best->log_value == -kInf) return *best;
    if (!is_finite(*best) || !bracket(*best) || !narrow()) return std::nullopt;
    return outer_;
  }

 private:
  // Steps away from a point, twice as far each time.
  bool bracket(const Probe& from) {
    const bool goes_in = is_in_tail(from);
    (goes_in ? outer_ : inner_) = from;
    for (double step = goes_in ? 0.5 : -0.5; std::isfinite(step);) {
      Points at;
      for (double& point : at) {
        point = from.at + step;
        step *= 2;
      }
      for (const Probe& probe : integrand_.probe(at, direction_)) {
        const bool is_outer = is_in_tail(probe) || (!goes_in && !is_finite(probe));
        (is_outer ? outer_ : inner_) = probe;
        if (is_outer != goes_in) return std::isfinite(probe.at);
      }
    }
    return false;
  }

  bool narrow() {
    constexpr int kMostRounds = 260;  // enough for any double
    for (int round = 0; round < kMostRounds; ++round) {
      const double width = inner_.at - outer_.at;
      const bool is_near = outer_.log_mass > kLogTailMass - kLogLeeway || width * outer_.rate < 1;
      if (is_finite(outer_) && is_near) return true;
      Points at;
      for (int i = 0; i < kCount; ++i) at[i] = inner_.at - width * (i + 1) / (kCount + 1);
      if (at.front() == inner_.at) return false;
      for (const Probe& probe : integrand_.probe(at, direction_)) {
        const bool is_outer = is_finite(probe) ? is_in_tail(probe) : is_finite(inner_);
        (is_outer ? outer_ : inner_) = probe;
        if (is_outer) break;
      }
    }
    return false;
  }

  TracedIntegrand& integrand_;
  double direction_;
  Probe outer_{};
  Probe inner_{};
};

// The trapezoid rule in t, at distances exp(t - exp(-t)) / rate from the end: Takahasi and Mori's
// double exponential rule. Returns its relative change from the rule on every second node.
double sum_tail(TracedIntegrand& integrand, double direction, const Probe& end, double step,
                Numbers& sums) {
  constexpr double kFirstNode = -3.5, kLastNode = 700;
  // A formula may overflow or cancel where its terms are small, though not yet negligible.
  constexpr double kNegligible = 1e-16, kSmall = 1e-10;
  std::fill(sums.begin(), sums.end(), 0.0);
  double alternating = 0, last_term = kInf;
  for (int first = 0; kFirstNode + first * step < kLastNode; first += kCount) {
    Points t, decay, distance, at, weight;
    for (int i = 0; i < kCount; ++i) t[i] = kFirstNode + (first + i) * step;
    for (int i = 0; i < kCount; ++i) decay[i] = -t[i];
    kernels().exp(decay.data(), kCount, decay.data());
    for (int i = 0; i < kCount; ++i) distance[i] = t[i] - decay[i];
    kernels().exp(distance.data(), kCount, distance.data());
    for (int i = 0; i < kCount; ++i) {
      at[i] = end.at - distance[i] / end.rate;
      weight[i] = step * distance[i] * (1 + decay[i]) / end.rate;
    }
    const std::vector<Points>& values = integrand.evaluate(at, direction, end.log_value);
    for (int i = 0; i < kCount; ++i) {
      const double term = weight[i] * values[0][i];
      if (!std::isfinite(term) && !(last_term < kSmall * sums[0])) return kNaN;
      if (!std::isfinite(term) || term < kNegligible * sums[0])
        return std::abs(alternating) / sums[0];
      for (size_t k = 0; k < sums.size(); ++k) sums[k] += weight[i] * values[k][i];
      alternating = term - alternating;
      last_term = term;
    }
  }
  return kNaN;
}

// Where log g is vast, its differences are mostly rounding error. But g is then nearly exponential,
// and two terms of an asymptotic series suffice. Returns whether that is so.
bool expand_tail(TracedIntegrand& integrand, double direction, const Probe& end, Numbers& sums) {
  constexpr double kVastLog = 1e6, kMostBend = 1e-4;
  const double bend = std::isfinite(end.curvature) ? end.curvature / end.slope : 0;
  if (std::abs(end.log_value) < kVastLog || !(std::abs(bend) < kMostBend * end.slope)) return false;
  Points at;
  at.fill(end.at);
  const std::vector<Points>& values = integrand.evaluate(at, direction, end.log_value);
  for (size_t k = 0; k < sums.size(); ++k) sums[k] = values[k][0] / (end.slope - bend);
  return true;
}

}  // namespace

std::optional<Probe> find_tail(TracedIntegrand& integrand, double direction) {
  return TailSearch(integrand, direction).run();
}

void integrate_tail(TracedIntegrand& integrand, double direction, const Probe& end,
                    ScaledSums& out) {
  // Halving the step about squares the error, so far less than this is left.
  constexpr double kTolerance = 1e-7;
  constexpr double kFirstStep = 0.25;
  constexpr int kMostHalvings = 6;
  if (!is_finite(end)) return out.set_to(end.log_value);
  out.log_unit = end.log_value;
  if (expand_tail(integrand, direction, end, out.sums)) return;
  for (int halvings = 0; halvings <= kMostHalvings; ++halvings) {
    const double step = std::ldexp(kFirstStep, -halvings);
    const double change = sum_tail(integrand, direction, end, step, out.sums);
    if (change < kTolerance) return;
    if (std::isnan(change)) break;
  }
  out.set_to(kNaN);
}

}  // namespace ordlife
