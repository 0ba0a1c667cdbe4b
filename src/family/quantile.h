// Quantiles of a family with no formula for them: Newton's method inside a shrinking bracket, for
// a whole batch at once. A search that spends its budget gives NaN.
#pragma once

#include <vector>

#include "family/distribution.h"
#include "family/support.h"

namespace ordlife {

class QuantileSolver {
 public:
  static constexpr size_t kMostPoints = 128;

  // `function` is one of the two quantiles.
  QuantileSolver(Distribution& distribution, Function function, const ParameterColumns& parameters,
                 size_t count);

  // For targets that move smoothly from one call to the next, each point's search starts where its
  // own latest answers lead.
  void solve(Column target, double* out);

 private:
  struct Search;

  // A point's latest answers as coordinates of the support, by their backward differences.
  class Trail {
   public:
    void add(double answer);
    double next() const;

   private:
    static constexpr int kDifferences = 7;
    std::array<double, kDifferences> difference_{};
    int known_ = 0;
  };

  void advance(const std::vector<int>& open, Column target, std::vector<Search>& searches);

  Distribution& distribution_;
  bool upward_;
  ParameterColumns parameters_;
  std::vector<SupportMap> maps_;
  std::vector<Trail> trails_;
};

}  // namespace ordlife
