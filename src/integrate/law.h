// The distribution of one quantity, as far as intervals need it.
#pragma once

#include <optional>
#include <vector>

#include "math/interval.h"
#include "model/transform.h"

namespace ordlife {

class SmoothLaw;

class Law {
 public:
  Law() = default;
  Law(const Law&) = delete;
  Law& operator=(const Law&) = delete;
  virtual ~Law() = default;

  virtual double quantile(double p) = 0;
  Interval equal_tails(double level) {
    return {quantile((1 - level) / 2), quantile((1 + level) / 2)};
  }
  virtual Interval shortest(double level) { return equal_tails(level); }
  // E[max(median - X, 0)]. Fails if the integral misses its tolerance.
  virtual double shortfall();

  // The part that has a density, with its probability. Any other lies on one `atom`.
  struct Parts {
    const SmoothLaw* smooth = nullptr;  // none for draws
    double share = 0;
    double atom = kNaN;
  };
  virtual Parts parts() const { return {}; }
};

// A law known by its distribution and density on the scale of a transform's coordinate.
class SmoothLaw : public Law {
 public:
  struct Point {
    double cdf;
    double density;
  };
  virtual Point at(double z) const = 0;

  double quantile(double p) override { return transform.value(solve(p).z); }
  Interval shortest(double level) override;
  Parts parts() const override { return {this, 1}; }

  // How far a few quantiles move in `other`: each in probability or in relative value, whichever
  // is less, since one of the two is ill-conditioned at an atom or in a gap.
  double distance(const SmoothLaw& other);
  // How far the 95% HPD interval's ends move in `other`, relative to their size or the width.
  // They depend on the density, which settles later than the quantiles do.
  double hpd_shift(const SmoothLaw& other);

  Transform transform;
  double centre = 0;  // roughly
  double spread = 1;
  double lowest = -kInf;
  double highest = kInf;
  // Then equal densities need not mark the shortest interval, and a slower search checks them.
  bool may_have_dips = false;
  // Then the density is not to be trusted at a point, though the quantiles are.
  bool may_have_spikes = false;

 private:
  struct Solution {
    double z;
    double density;
    double p;
  };
  struct Ends {
    Solution lower;
    Solution upper;
    double level;
  };
  // `near` is a solution for some other probability, or has a z of NaN.
  Solution solve(double p, const Solution& near = {kNaN, kNaN, kNaN}) const;
  const Ends& balanced_ends(double level);
  Ends balance(double level, double lower, double upper, double tolerance) const;
  std::optional<Ends> balance_by_newton(double level, double lower, double upper) const;
  std::optional<Interval> balanced_on_average(Ends ends) const;
  Interval shortest_at_end(const Ends& near) const;
  Interval searched(const Ends& balanced) const;

  std::optional<Ends> balanced_;     // at the latest level
  std::vector<Solution> landmarks_;  // the quantiles that distance() compares
};

// The law of draws, with weights that sum to 1 or with none.
class EmpiricalLaw : public Law {
 public:
  EmpiricalLaw(Numbers values, const Numbers& weights);

  double quantile(double p) override;
  // Chen and Shao's interval: the shortest between two draws that holds enough of them.
  Interval shortest(double level) override;
  double shortfall() override;

 private:
  Numbers values_;
  Numbers below_;  // with weights, the values are sorted, and this is the weight up to each
};

}  // namespace ordlife
