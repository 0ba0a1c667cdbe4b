// Expectations over a lifetime, for known parameters.
//
// Each lifetime here is the quantile at which the cumulative hazard has grown by a random amount
// of known law. Integrating over that amount needs no knowledge of the family's scale, support or
// tails, and is smooth in the parameters.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "family/distribution.h"

namespace ordlife {

// E[x], log E[x^c] or log E[exp(c x)].
struct Moment {
  enum Kind : std::uint8_t { Mean, Power, Exponential };
  Kind kind = Mean;
  double c = 1;

  bool logarithmic() const { return kind != Mean; }
};

// The law of the growth in cumulative hazard, as a trapezoid rule in its log.
class Growth {
 public:
  // That of the r-th smallest of m lifetimes.
  static Growth order_statistic(double r, double m);
  // That over `steps` further k-records.
  static Growth records(double steps, double k);

  struct Node {
    double log_growth;
    double log_weight;
  };
  // Each runs outwards from the centre.
  std::vector<Node> rising;
  std::vector<Node> falling;

 private:
  Growth(double mean, double relative_sd, const std::function<double(double)>& log_density);
};

// A lifetime beyond a starting point, which `tail` says is below it (Upper) or above it (Lower).
struct Lifetime {
  Growth growth;
  Tail tail = Tail::Upper;
  double start = -kInf;
};

// The moment at each point of `parameters`; infinite where it diverges.
void integrate_moment(Distribution& distribution, const Lifetime& lifetime, Moment moment,
                      const Columns& parameters, size_t count, double* out);

void integrate_residual_life(Distribution& distribution, Column x, const Columns& parameters,
                             size_t count, double* out);

}  // namespace ordlife
