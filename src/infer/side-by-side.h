// Maximum likelihood for many small samples at once, each in a vector lane. A sample's estimate
// does not depend on the others.
#pragma once

#include "infer/estimate.h"
#include "model/model-objective.h"
#include "optimize/plain-climb.h"

namespace ordlife {

class SideBySideRefits {
 public:
  static bool suits(const ModelObjective& objective);

  // Every climb starts from `link`.
  SideBySideRefits(const ModelObjective& objective, const Vector& link, Effort effort);

  // For up to kLanes samples. An estimate is left empty unless its climb plainly converged.
  void estimate(const Sample* samples, int count, std::optional<Estimate>* out);

 private:
  bool compile(const Sample& sample, Rows& rows) const;
  void climb_together(const int* group, int size, int may_remain);
  void write(const PlainClimb& climb, std::optional<Estimate>& out) const;

  const ModelObjective& objective_;
  Likelihood likelihood_;
  PlainClimb start_;
  std::array<Rows, kLanes> rows_;
  std::array<PlainClimb, kLanes> climbs_;
  std::vector<int> queue_;
  std::vector<const Rows*> observed_;
};

}  // namespace ordlife
