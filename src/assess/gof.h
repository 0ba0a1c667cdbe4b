// Goodness of fit, measured on residuals from which the design has been removed.
//
// With F the model and G the nonparametric estimate, the distances are sup |G - F|,
// n * integral of (G - F)^2 / (F (1 - F)) dF, and n * integral of (G - F)^2 dF.
#pragma once

#include "design/criterion.h"
#include "design/turnbull.h"
#include "infer/bootstrap.h"

namespace ordlife {

// Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises.
using Distances = std::array<double, 3>;

struct Residual {
  double value;
  double count;
};

// From the standard exponential distribution.
Distances distances(std::vector<Residual> residuals);

// The same for Turnbull's estimate, over the range that was observed.
//
// Where few units are at risk the estimate is noise, which would drown a misfit elsewhere. So in
// both curves the hazard is weighted by the share of the unfailed units that are at risk. The share
// is 1 under one limit or one stop, and in bins, where the distances are the classical ones.
Distances censored_distances(const std::vector<Observation>& observations);

struct FitTest {
  Distances statistic;
  Distances p_value;
  size_t failed;
};

// Any free parameters are estimated again from each bootstrap sample, as they were for `link`.
FitTest test_fit(const Model& model, const Sample& sample, const Vector& link, Criterion criterion,
                 const BootstrapPlan& plan);

}  // namespace ordlife
