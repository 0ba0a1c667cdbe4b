// Laplace's method for the integral of a posterior density times a positive factor, on the
// parameters' own scale. With L the log of that product as a function of the p parameters,
//
//   integral = (2 pi)^(p / 2) exp(L) / sqrt(det(-L'')),  at the maximum of L.
//
// The climb runs in the objective's unbounded coordinates z, with their Jacobian J taken out of the
// density. At a maximum, the determinant on the own scale is that in z divided by J^2.
#pragma once

#include <functional>
#include <optional>

#include "model/cloud.h"
#include "optimize/newton.h"

namespace ordlife {

class Laplace {
 public:
  // The log of a factor, at each of some links.
  using LogFactor = std::function<Numbers(const Cloud& links)>;

  // `start` is the mode in the coordinates of `posterior`.
  Laplace(Objective& posterior, const Mode& start);

  // Whether the density has a smooth maximum inside the ranges. Nothing below holds otherwise.
  bool has_mode() const { return log_mass_.has_value(); }
  // Where the climb to it ended, in either case.
  const Peak& peak() const { return peak_; }

  // The log of the ratio of the integrals with and without the factor. There is none unless the
  // product has a smooth maximum too.
  std::optional<double> log_expectation(const LogFactor& factor) const;
  // The links of the mode, and then, axis by axis, those a standard deviation to each side of it.
  Cloud around_mode() const;

 private:
  std::optional<double> log_integral(const LogFactor& factor, Peak& peak) const;

  Objective& posterior_;
  Peak peak_;
  std::optional<double> log_mass_;
};

}  // namespace ordlife
