#pragma once

#include "infer/maximum.h"

namespace ordlife {

struct Mle {
  // Fails, with the reason, unless `top` is a maximum.
  Mle(const ModelObjective& objective, const Maximum& top);

  Maximum peak;
  Vector link;
  Vector estimate{};  // by coordinate, on the parameters' own scale
  // root root' is the covariance of the free links. A parameter on a bound has a row of zeros.
  Matrix root;
  bool is_nonregular;  // on an edge, or beside a spike
};

// `known` is as for find_maximum().
inline Mle fit_mle(ModelObjective& objective, const Vector* known, Effort effort) {
  return {objective, find_maximum(objective, known, effort)};
}

}  // namespace ordlife
