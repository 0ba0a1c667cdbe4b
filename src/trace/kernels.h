// Array kernels, compiled once for each instruction set and chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace ordlife {

// Arrays that kernels see are padded to a multiple of the widest vector.
inline constexpr int kPadding = 8;
constexpr int padded(int count) { return (count + kPadding - 1) / kPadding * kPadding; }

enum class Op : std::uint8_t {
  Constant,
  Input,
  Add,
  Subtract,
  Multiply,
  Divide,
  Negate,
  IfNegative,  // a < 0 ? b : c
  Exp,
  Expm1,
  Log,
  Log1p,
  Log1mexp,  // log(1 - exp(a))
  Sqrt,
  Mills,             // Phi(-a) / phi(a), for a >= 0
  NormalDeviate,     // b, which solves log Phi(-b) = a; keeping a gives it a short derivative
  Polygamma,         // the order-th derivative of lgamma(a)
  LogGammaTail,      // the order-th derivative in a of log P(a, exp(b)) if c < 0, or else of log Q
  LogGammaQuantile,  // the log x at which log P(a, x) is b and log Q is c; not differentiable
  LogRankSurvival,   // log P(the b-th of c uniforms has a logit above a)
  SpreadRows,        // a value a row, repeated across the points
  SpreadPoints,      // a value a point, repeated down the rows
};

// What a value varies with. A Full array holds each row's points together.
enum Shape : std::uint8_t { kScalar = 0, kRows = 1, kPoints = 2, kFull = 3 };

struct Operand {
  const double* data = nullptr;
  int stride = 0;  // 0 for a scalar, which is stored as one whole vector
};

// `out` may be the place of an operand of the same shape.
struct Instruction {
  Op op = Op::Constant;
  Shape shape = kScalar;
  int order = 0;
  std::uint64_t inputs = 0;  // the inputs that the result depends on, as bits
  Operand a, b, c;
  double* out = nullptr;
};

struct Extent {
  int rows = 1;
  int lanes = kPadding;  // points, padded
};

// sum * exp(log_unit).
struct ScaledSum {
  double sum;
  double log_unit;
};

// Some rows of a matrix that is stored as padded columns.
struct MatrixBlock {
  const std::vector<double>* columns;
  int width;
  std::size_t first;
  int rows;
};

struct Kernels {
  const char* name;
  // Runs the instructions that depend on a `changed` input.
  void (*run)(const Instruction* first, const Instruction* last, std::uint64_t changed, Extent);
  // Weighted sums over rows. A zero weight silences its value, even an infinite one.
  double (*sum_rows)(const double* weight, Operand value, int rows);
  void (*add_rows_by_point)(const double* weight, Shape weight_shape, const double* value, Extent,
                            double* total);
  // total[i] += weight[i] * value[i], likewise.
  void (*add_weighted)(const double* weight, Operand value, int rows, double* total);
  // With X the block: out += X factors, and sums += X' x.
  void (*add_product)(MatrixBlock block, const double* factors, double* out);
  void (*add_cross_product)(MatrixBlock block, const double* x, double* sums);
  // These take any length, and may work in place.
  void (*exp)(const double* in, std::size_t count, double* out);
  void (*log)(const double* in, std::size_t count, double* out);
  // Turns logs into sizes relative to the largest, and adds them. NaN if a log is NaN or +inf.
  ScaledSum (*sum_exp)(double* terms, std::size_t count);
};

const Kernels& kernels();

// The instruction sets that this processor runs, from "off" (portable) to the widest.
std::vector<std::string> instruction_sets();

// Selects one of instruction_sets(); any other name selects the widest. Not while threads run.
void use_instruction_set(const std::string& name);

}  // namespace ordlife
