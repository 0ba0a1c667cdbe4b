// A single Bayesian fit, with all that is stored of it. Whatever is missing or does not exist is
// NaN.
#pragma once

#include <vector>

#include "infer/method.h"
#include "infer/question.h"
#include "montecarlo/diagnostics.h"

namespace ordlife {

struct BayesFit {
  // `questions` ask for each coefficient's mean first.
  BayesFit(Fitter& fitter, const Rows& rows, const std::vector<Question>& questions);

  Vector mode;            // links
  double log_likelihood;  // there
  std::vector<Answer> answers;
  Matrix covariance;
  double log_evidence = kNaN;
  double integration_error = 0;
  bool is_conjugate = false;
  bool is_poor_approximation = false;

  // Of a method that samples.
  Cloud draws;  // the links of the user's coefficients
  std::vector<Diagnostics> diagnostics;
  Numbers acceptance;                      // by chain
  std::vector<Trajectories> trajectories;  // likewise, of the no-U-turn sampler
  double mass_found = kNaN;  // by importance sampling, as a share of what quadrature finds
  Numbers reference_means;   // by quadrature, for a method that is not

 private:
  Cloud sample(Fitter& fitter, const Rows& rows, const Mode& start, double& log_mass);
  void describe_draws(const Fitter& fitter, const Model& model, const Cloud& cloud);
  double integrate_for_reference(ModelObjective& objective, const Mode& start);
};

}  // namespace ordlife
