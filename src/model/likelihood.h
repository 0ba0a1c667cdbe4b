// The log-likelihood of compiled rows, on the link scale: the family's parameters, then rho.
// Programs are compiled on first use and kept, so a Likelihood belongs to one thread.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "design/rows.h"
#include "trace/lanes.h"
#include "trace/machine.h"

namespace ordlife {

// A function's value and derivatives. Only the leading rows and columns are set.
struct Expansion {
  double value;
  Vector gradient;
  Matrix hessian;
};
using Tensor = std::array<Matrix, kMaxParameters>;

class Likelihood {
 public:
  // Derivatives are in the parameters that `free` lists, in that order.
  Likelihood(const Family& family, std::vector<int> free)
      : family_(family), free_(std::move(free)) {}

  // The rows must stay as they are until the next call.
  void observe(const Rows& rows);
  // Up to kLanes samples: from now on, point i of values() sees sample i.
  void observe_each(const std::vector<const Rows*>& samples);

  double value(const Vector& link);
  void expand(const Vector& link, Expansion& out);
  Tensor third_derivatives(const Vector& link);
  void values(const Columns& link, size_t count, double* out);
  // The two parts of values(), for up to kLanes points.
  const Lanes& constants() const { return constants_; }
  void add_rows(const Columns& link, int count, Lanes& total);

 private:
  struct Layout {
    Form form;
    unsigned terms;
    int order;         // of the highest derivative
    Shape data;        // kFull when each point has its own sample
    unsigned varying;  // the parameters that differ between points, as bits
    Extent capacity;
    bool quick = false;  // from the family's quick_cumhaz

    bool operator==(const Layout& other) const;
  };
  struct Program {
    Layout layout;
    std::unique_ptr<Machine> machine;
    std::uint64_t observation = 0;  // with `first`, the rows that the machine holds
    size_t first = 0;
    std::array<Numbers, kTerms> lane_weights{};
  };

  Program& program(const Layout& layout);
  bool holds(Program& program, size_t first) const;
  void load(Program& program, size_t first, int rows);
  void load_lanes(Program& program, size_t first, Extent extent);
  const Numbers& sum_rows(const Vector& link, int order);
  void add_block(Form form, bool quick, const Columns& link, int count, Lanes& total);
  void add_block_quickly(const Columns& link, int count, Lanes& total);

  const Family& family_;
  std::vector<int> free_;
  std::vector<const Rows*> samples_;
  bool per_lane_ = false;
  Lanes constants_{};
  std::array<size_t, kForms> sizes_{};
  std::array<unsigned, kForms> terms_{};
  std::uint64_t observation_ = 0;
  std::vector<Program> programs_;
  Numbers sums_;
};

}  // namespace ordlife
