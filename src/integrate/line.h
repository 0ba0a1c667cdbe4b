// One-dimensional integration of a black-box log density over the whole real line.
//
// The rule is the trapezoid in t, where z = centre + scale sinh(t / 5) * 5. Its error falls
// exponentially as the step halves, and the stretch reaches tails of any weight in a few nodes.
#pragma once

#include <functional>

#include "math/constants.h"

namespace ordlife {

struct Placement {
  double centre = 0;
  double scale = 1;
};

struct LineRule {
  double tolerance;  // of the relative change when every second node is dropped
  double depth;      // the fall in the log weight at which a tail ends
  int min_halvings;
  int max_halvings;
  int batch;             // nodes that cost no more together than alone
  bool has_units;        // as for an Objective's coordinate
  double log_peer_mass;  // a line much lighter than this may be rougher
};

struct Line {
  Numbers z;
  Numbers log_weight;  // these sum to exp(log_mass)
  int first = 0;       // the number of the first node, counted from t = 0
  double log_mass = -kInf;
  double error = 0;
  bool open = false;  // a tail did not die away
  Placement fitted;   // the best placement for a line like this
};

using LineDensity = std::function<void(const double* z, size_t count, double* out)>;

// The mass is NaN if the density is narrower than doubles can resolve.
Line integrate_line(const LineDensity& density, Placement placement, const LineRule& rule);

}  // namespace ordlife
