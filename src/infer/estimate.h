#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>

#include "model/model.h"

namespace ordlife {

// A point estimate of a model's free coefficients.
struct Estimate {
  Vector link;
  // The user's coefficients, on their own scale. On an edge, the links only come close to these.
  Vector value;
  // root root' is the covariance of the links, and is lower triangular. A link on a bound has a row
  // of zeros.
  Matrix root;
};

// One thread's means of estimating from many samples.
class PointEstimator {
 public:
  virtual ~PointEstimator() = default;
  // Fails if the sample has no estimate.
  virtual Estimate estimate(const Sample& sample) = 0;
  // A quicker way for up to kLanes small samples, which may leave any of them without an estimate.
  virtual void try_together(const Sample* /*samples*/, int count, std::optional<Estimate>* out) {
    std::fill_n(out, count, std::nullopt);
  }
};

using MakeEstimator = std::function<std::unique_ptr<PointEstimator>()>;

}  // namespace ordlife
