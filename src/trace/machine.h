// Runs a traced graph over rows of data and points of parameter space at once.
//
// Each value is stored in the smallest shape that its inputs allow, and is computed again only
// when one of them changes. So log(x) is taken once a sample, log(shape) once a point, and
// whatever a line of a grid shares once a line, with no help from the formula's author.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "math/vector.h"
#include "trace/expr.h"

namespace ordlife {

class Machine {
 public:
  using Shapes = std::array<Shape, Graph::kMaxInputs>;

  // With `full_outputs`, every output is spread over all rows and points.
  Machine(const Exprs& outputs, const Shapes& input_shapes, Extent capacity, bool full_outputs);
  Machine(const Machine&) = delete;  // Instructions point into the storage.
  Machine& operator=(const Machine&) = delete;

  Extent capacity() const { return capacity_; }
  bool uses(int input) const { return inputs_[input] != nullptr; }

  // Sets an input that is not Full from `count` values, and pads with the last of them.
  void set(int input, Column values, int count);
  void set(int input, double value);
  // The storage of a used input, for the caller to fill.
  double* write(int input);

  void run(Extent extent);
  Operand output(size_t i) const { return outputs_[i]; }

 private:
  Extent capacity_;
  Extent last_extent_{0, 0};
  std::uint64_t changed_ = ~std::uint64_t{0};
  std::vector<double> storage_;
  std::vector<Instruction> code_;
  std::vector<std::unique_ptr<Routine::Worker>> workers_;
  std::vector<Operand> outputs_;
  std::array<double*, Graph::kMaxInputs> inputs_{};
};

}  // namespace ordlife
