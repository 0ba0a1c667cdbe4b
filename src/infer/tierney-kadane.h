// Tierney and Kadane's approximation: the expectation of a positive u is the ratio of two of
// Laplace's integrals (laplace.h), with and without u. Their leading errors cancel, and leave one
// of order 1 / n^2.
//
// A u that can be negative has no log. But exp(s u) is positive, and E[u] is the slope of
// log E[exp(s u)] at s = 0. That is also what adding a large constant to u, and taking it off
// again, tends to.
#pragma once

#include <memory>

#include "infer/posterior.h"
#include "model/model-objective.h"

namespace ordlife {

// `start` is the mode in the coordinates of `posterior`, and `reference` is as for an
// Approximation. Fails unless the posterior has a mode on the parameters' own scale.
std::unique_ptr<Posterior> tierney_kadane(ModelObjective& posterior, const Mode& start,
                                          std::unique_ptr<Posterior> reference);

// The same for two independent samples. A quantity takes the first's links and then the second's.
std::unique_ptr<Posterior> tierney_kadane(ModelObjective& first, const Mode& first_start,
                                          ModelObjective& second, const Mode& second_start,
                                          std::unique_ptr<Posterior> reference);

}  // namespace ordlife
