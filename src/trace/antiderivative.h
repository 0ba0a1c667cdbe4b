// The integral of g from one end of the real line, at one value of the parameters.
//
// It starts in a tail and marches inwards, as far as it is asked, by panels on which g is a
// Chebyshev series. A panel's error is held to a small part of the integral before it, so the
// relative error is small everywhere. No answer depends on which were asked before.
#pragma once

#include "trace/integral-tail.h"

namespace ordlife {

class Antiderivative {
 public:
  // From below for a `direction` of 1, and from above for -1. Whenever it is used, `integrand` must
  // have the same parameters as now.
  Antiderivative(TracedIntegrand& integrand, double direction);

  // The y at which the tail begins.
  double start() const { return direction_ * edges_.front(); }
  // NaN where it cannot be found accurately.
  void at(double y, ScaledSums& out);

 private:
  bool march();
  bool try_panel();
  TracedIntegrand::Probe probe(double at);

  TracedIntegrand& integrand_;
  double direction_;
  double log_unit_ = kNaN;
  double width_ = 0;  // of the next panel to try
  int tries_left_ = 0;
  double vast_from_ = kInf;  // where the integral grew too large to be worth following
  Numbers edges_;
  // For each derivative: its integral up to each edge, and within each panel its mean between the
  // panel's start and t.
  Numbers totals_;
  std::vector<Polynomial> means_;
};

}  // namespace ordlife
