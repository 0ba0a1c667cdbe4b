// The integral of a traced function as a step of a graph, with derivatives of any order.
#pragma once

#include <memory>

#include "trace/integrand.h"

namespace ordlife {

class Integral {
 public:
  // Whether the integral over the whole line is finite. If not, only the lower tail exists.
  enum Total : std::uint8_t { Finite, MayDiverge };

  // g must be smooth, and is best of a size at which an integral of 1 is ordinary.
  Integral(const LogIntegrand& log_g, int parameters, Total total);

  // The log of the integral below or above y, which may be infinite. NaN unless its relative error
  // is below about 1e-7; usually that is 1e-12.
  Expr log_tail(Tail tail, Expr y, const Exprs& parameters) const;

 private:
  std::vector<int> used_;  // the parameters on which g depends
  std::shared_ptr<const Routine> routine_;
};

}  // namespace ordlife
