// The traced graph differentiates a row in its own few parameters. This carries those derivatives
// through the linear predictors eta = W w: the gradient is W' d, and the Hessian W' diag(dd) W.
#pragma once

#include <vector>

#include "model/model.h"
#include "model/objective.h"
#include "trace/machine.h"

namespace ordlife {

class ChainRule {
 public:
  explicit ChainRule(const Model& model);

  // The parameters that some coordinate moves. A row's outputs are its term, then depth first its
  // derivatives in these that never go back: f, f_0, f_00, f_01, f_1, f_11.
  const std::vector<int>& active() const { return active_; }

  // Starts a pass over the rows, for derivatives up to `order`.
  void begin(const Vector& link, int order);
  // Sets the predicted parameters of `rows` rows of a block.
  void gather(const Block& block, size_t first, int rows, Machine& machine) const;
  // Takes in the machine's outputs for those rows; it has one set of them for each term in use.
  void add(const Block& block, size_t first, int rows, const Machine& machine);

  double value() const { return outputs_[0].total; }
  void finish(Expansion& out) const;

 private:
  struct Output {
    int first;  // the parameters that it is a derivative in, or -1
    int second;
    bool is_by_pattern;
    double total = 0;
    Numbers by_pattern = {};
  };

  bool are_consecutive(const int* pattern, int rows) const;
  void lay_out(int order);
  void add_first_derivative(const Output& output, Vector& gradient) const;
  void add_second_derivative(const Output& output, Matrix& hessian) const;

  const Model& model_;
  std::vector<int> active_;
  std::vector<int> in_order_;   // the patterns: 0, 1, 2, ...
  std::vector<Numbers> links_;  // by predictor and pattern
  std::vector<Output> outputs_;
  int order_ = -1;
  std::array<std::vector<Output>, 3> spare_;  // by order, to keep their memory
  Numbers weighted_;
};

}  // namespace ordlife
