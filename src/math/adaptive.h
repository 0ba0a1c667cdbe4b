// Globally adaptive Clenshaw-Curtis quadrature, of several functions at once.
//
// A panel has 33 nodes, and its error is the change from the rule on every second one. The nodes
// include both ends, so no step of the integrand can hide beside them.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "math/constants.h"

namespace ordlife {

class AdaptiveIntegral {
 public:
  static constexpr int kNodes = 33;
  using Nodes = std::array<double, kNodes>;
  // Fills each function's values at the nodes, which run from one end of a panel to the other.
  using Integrand = std::function<void(const Nodes& at, std::vector<Nodes>& values)>;

  struct Sum {
    double value = 0;
    double error = 0;
    double size = 0;  // the integral of the absolute value
  };
  using Sums = std::vector<Sum>;  // one for each function
  // What the error of function k is measured against.
  using Scale = std::function<double(const Sums& total, size_t k)>;

  AdaptiveIntegral(size_t functions, Integrand integrand);

  // Adds the integral over one more panel, whose ends may come in either order.
  void add(double from, double to);
  // Bisects the worst panel until the error is within the tolerance, or the budget is spent.
  // Returns the largest error over its scale, which is infinite if a value is not finite.
  double refine(double tolerance, const Scale& scale);
  // Multiplies everything so far. The integrand may call this, to change its unit.
  void rescale(double factor);

  Sums total() const;

 private:
  struct Panel {
    double from;
    double to;
    Sums sums;
  };

  Integrand integrand_;
  std::vector<Nodes> values_;
  std::vector<Panel> panels_;
};

}  // namespace ordlife
