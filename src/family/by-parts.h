// Moments from tail probabilities, by adaptive quadrature. With a central value m,
//
//   E g(X) = g(m) + integral above m of g'(x) P(X > x) - integral below m of g'(x) P(X < x).
//
// A tail probability is monotone, so no narrow or distant mode can pass unseen between two nodes.
#pragma once

#include "family/expectation.h"

namespace ordlife {

// The moment of a lifetime beyond `start`, at the first point of `parameters`. A mean is measured
// from `origin`. Infinite or NaN as in expectation.h.
double moment_by_parts(Distribution& distribution, const Growth& growth, Tail tail, double start,
                       Moment moment, const ParameterColumns& parameters, double origin = 0);

}  // namespace ordlife
