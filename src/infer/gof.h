// Goodness of fit, measured on residuals from which the design has been removed.
#pragma once

#include "infer/bootstrap.h"

namespace ordlife {

// Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises.
using Distances = std::array<double, 3>;

// From the standard exponential distribution.
Distances distances(Numbers residuals);

struct FitTest {
  Distances statistic;
  Distances p_value;
  size_t failed;
};

// Any free parameters are estimated again from each bootstrap sample, as they were for `link`.
FitTest test_fit(const Model& model, const Sample& sample, const Vector& link,
                 const BootstrapPlan& plan);

}  // namespace ordlife
