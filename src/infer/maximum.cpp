#include "infer/maximum.h"

#include <functional>

#include "infer/starts.h"
#include "math/failure.h"

namespace ordlife {
namespace {

// A point that is no maximum counts only if it is clearly the higher.
void keep_better(Peak& best, const Peak& other) {
  const double margin = best.converged == other.converged ? 0 : best.converged ? 1e-7 : -1e-7;
  if (other.value > best.value + margin) best = other;
}

bool falls_away(Target& target, const Peak& peak, int j, double step) {
  const double eta = target.transform(j).to_link(peak.z[j]), here = target.value(peak.z);
  for (double side : {-1.0, 1.0}) {
    Vector probe = peak.z;
    probe[j] = target.transform(j).from_link(eta + side * step * std::max(1.0, std::abs(eta)));
    if (std::isfinite(probe[j]) && target.value(probe) > here) return false;
  }
  return true;
}

// The likelihood has a kink where the top of the support passes a censored unit's upper bound.
double nearest_kink(const Target& target, double eta) {
  double nearest = kInf;
  const auto consider = [&](double x) {
    if (std::abs(std::log(x) - eta) < std::abs(nearest - eta)) nearest = std::log(x);
  };
  for (double upper : target.rows().block(kInterval).data[1]) consider(upper);
  for (double x : target.rows().block(kPoint).data[0]) {
    if (x > target.rows().reached()) consider(x);
  }
  return nearest;
}

template <class Search>
Peak pinned(Target& target, Vector z, int j, double at, double probe, Search&& search) {
  z[j] = at;
  Peak peak = search(z);
  peak.converged = peak.converged && falls_away(target, peak, j, probe);
  return peak;
}

Peak over_support(Target& target, const Vector& z, unsigned held, double tolerance) {
  const int j = target.model().support_coordinate();
  if (j < 0 || (held >> j & 1U) != 0) return climb(target, z, held, tolerance);
  const auto search = [&](const Vector& at) {
    return climb(target, at, held | 1U << j, tolerance);
  };
  Peak best;
  if (target.goal() == Goal::Likelihood) {
    best = pinned(target, z, j, -kInf, 1e-11, search);
    // Only judged ranks can make the likelihood rise again further out.
    if (best.converged && target.rows().block(kImperfect).size == 0) return best;
    if (target.transform(j).high < kInf)
      keep_better(best, pinned(target, z, j, kInf, 1e-11, search));
  }
  const Peak inside = climb(target, z, held, tolerance);
  keep_better(best, inside);
  const Transform& map = target.transform(j);
  const double kink = map.from_link(nearest_kink(target, map.to_link(inside.z[j])));
  if (std::isfinite(kink)) keep_better(best, pinned(target, inside.z, j, kink, 1e-9, search));
  return best;
}

// Follows each coordinate's ridge away from a maximum, in case it rises again beyond a dip.
void search_ridges(Target& target, Peak& best, double tolerance) {
  const Vector centre = start_at(target, target.to_link(best.z));
  for (int j = 0; j < target.size(); ++j) {
    for (double step : {-0.5, 0.5}) {
      Peak crest = best;
      crest.z = centre;
      for (int i = 0; i < 24 && !target.has_units(j) && crest.value > best.value - 10; ++i) {
        crest.z[j] += step;
        const Vector from = crest.z;
        crest = climb(target, from, 1U << j, kQuickPeak);
        if (!crest.converged) {
          const Vector start = scan_coordinates(target, from, 1U << j);
          keep_better(crest, climb(target, start, 1U << j, kQuickPeak));
        }
        if (crest.value < best.value + 1e-6) continue;
        keep_better(best, maximize(target, crest.z, 0, tolerance));
        break;
      }
    }
  }
}

}  // namespace

Peak maximize(Target& target, Vector start, unsigned held, double tolerance) {
  Peak best = over_support(target, start, held, tolerance);
  if (best.value == -kInf) {
    start = scan_coordinates(target, start, held);
    best = over_support(target, start, held, tolerance);
  }
  const int rho = target.model().rho_coordinate();
  if (rho < 0 || (held >> rho & 1U) != 0 || target.goal() != Goal::Likelihood) return best;
  for (double end : {-kInf, kInf}) {
    keep_better(best, pinned(target, start, rho, end, 1e-6, [&](const Vector& at) {
                  return over_support(target, at, held | 1U << rho, tolerance);
                }));
  }
  return best;
}

Peak find_maximum(Target& target, const Vector* hint, double tolerance) {
  Peak best;
  if (hint != nullptr) {
    best = maximize(target, start_at(target, *hint), 0, tolerance);
    if (best.converged) return best;
  }
  // Beyond two parameters a likelihood often has several maxima.
  const bool is_rich = target.size() - (target.model().rho_coordinate() >= 0 ? 1 : 0) > 2;
  const Family& family = *target.model().family;
  if (family.start) {
    Vector link = family.start(target.rows().sketch(family));
    link[family.size()] = 0.7;
    const Vector start = start_at(target, link);
    keep_better(best, maximize(target, start, 0, tolerance));
    if (best.converged && !is_rich) return best;
    keep_better(best, maximize(target, scan_coordinates(target, start, 0), 0, tolerance));
  }
  for (const Vector& start : lattice_starts(target)) {
    keep_better(best, maximize(target, start, 0, tolerance));
  }
  if (best.converged && is_rich) search_ridges(target, best, tolerance);
  return best;
}

void check_arithmetic(const Target& target, const Peak& peak) {
  if (peak.value == -kInf) {
    throw Failure(Cause::Numerical,
                  "The likelihood is zero, or too small to compute, at every value that was tried. "
                  "Check `fixed`, any priors, and the units of the data.");
  }
  if (peak.value < -1e14) {
    throw Failure(Cause::Numerical,
                  "The best log-likelihood that was found is " + format_number(peak.value, 2) +
                      ", whose rounding error hides its shape. The data lie far from what `fixed` "
                      "or the priors allow: check them, and the units of the data.");
  }
  const int rate = target.model().rate_coordinate();
  if (peak.converged || rate < 0 || std::abs(peak.z[rate]) < 708) return;
  const Block& points = target.rows().block(kPoint);
  const Numbers& x = points.data[0];
  const bool has_spread = std::adjacent_find(x.begin(), x.end(), std::not_equal_to<>()) != x.end();
  if ((target.rows().failures() >= 2 && has_spread) || target.rows().block(kInterval).size > 2) {
    throw Failure(Cause::Numerical, "The search took `" + target.model().parameter(rate).name +
                                        "` beyond what a double can hold. The values are too close "
                                        "together for this family: shift or rescale them.");
  }
}

std::string describe_escape(const Target& target, const Peak& peak) {
  const Model& model = target.model();
  Vector link = model.link;
  link.fill(0);
  if (model.family->start) link = model.family->start(target.rows().sketch(*model.family));
  const Vector start = start_at(target, link);
  int furthest = 0;
  const auto distance = [&](int j) {
    return target.has_units(j) || peak.holds(j) ? 0 : std::abs(peak.z[j] - start[j]);
  };
  for (int j = 0; j < target.size(); ++j) {
    if (distance(j) > distance(furthest)) furthest = j;
  }
  return "`" + model.parameter(furthest).name + "` " +
         (peak.z[furthest] > start[furthest] ? "grows" : "shrinks");
}

}  // namespace ordlife
