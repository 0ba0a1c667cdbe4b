// A future lifetime is the quantile at which the cumulative hazard has grown by a random amount.
// The law of that growth is the same for every family.
#pragma once

#include <vector>

#include "math/special.h"

namespace ordlife {

class Growth {
 public:
  // That of the r-th smallest of m lifetimes.
  static Growth order_statistic(double r, double m) { return {false, r, m}; }
  // That over `steps` further k-records.
  static Growth records(double steps, double k) { return {true, steps, k}; }

  double log_density(double log_growth) const;
  // log P(the growth is below, or above, this one).
  double log_tail(double log_growth, Tail tail) const;

  // Rising log growths, a few standard deviations apart, over all of the law that matters.
  Numbers breaks() const;

  double mean() const { return mean_; }
  double relative_sd() const { return relative_sd_; }

  // A trapezoid rule in the log of the growth, with weights that sum to 1.
  struct Node {
    double log_growth;
    double log_weight;
    double parity;  // 1 and -1 by turns: twice the step keeps the nodes of either
  };
  struct Rule {
    // Each runs outwards from the centre.
    std::vector<Node> rising;
    std::vector<Node> falling;
    double alternating_weight = 0;  // the sum of parity times weight
  };
  Rule rule;
  Rule midway;  // the same, moved by half a step

 private:
  Growth(bool is_record, double rank, double size);
  Rule place_nodes(double step, double shift) const;

  bool is_record_;
  double rank_;  // or the steps
  double size_;  // or k
  double log_constant_;
  double mean_;
  double relative_sd_;
};

// A lifetime beyond a starting point, which `tail` says is below it (Upper) or above it (Lower).
struct Lifetime {
  Growth growth;
  Tail tail = Tail::Upper;
  double start = -kInf;
};

// The log of the growth between two log cumulative hazards.
inline double log_growth_between(double from, double to) {
  return to <= from ? -kInf : to + log1mexp(from - to);
}

}  // namespace ordlife
