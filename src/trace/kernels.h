// Array kernels, compiled once for each instruction set and chosen at run time.
#pragma once

#include <array>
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
  // A Machine's own shorthand. The product is rounded, just as it would be by itself.
  ProductPlus,   // a b + c
  ProductMinus,  // a b - c
  MinusProduct,  // c - a b
  Exp,
  Expm1,
  Log,
  Log1p,
  Log1mexp,  // log(1 - exp(a))
  Sqrt,
  Sin,
  Cos,
  Atan,
  Mills,          // Phi(-a) / phi(a), for a >= 0
  NormalDeviate,  // b, which solves log Phi(-b) = a; keeping a gives it a short derivative
  Polygamma,      // the order-th derivative of lgamma(a)
  LogFactorial,   // lgamma(1 + a)
  // The order-th derivative in a of lgamma(1 + a) + log P(a, exp(b)) if c < 0, or else with log Q.
  LogGammaTail,
  // The log x at which log P(a, x) is b, or log Q is -b, given a guess c.
  LogGammaQuantile,
  LogRankSurvival,  // log P(the b-th of c uniforms has a logit above a)
  Tabulated,        // a Table's function of a and b, which c selects
  Arguments,        // a list of a, and then those of b; only a Call reads it
  Call,             // the graph's order-th request of a Routine, at the Arguments a
  SpreadRows,       // a value a row, repeated across the points
  SpreadPoints,     // a value a point, repeated down the rows
};

// What a value varies with. A Full array holds each row's points together.
enum Shape : std::uint8_t { kScalar = 0, kRows = 1, kPoints = 2, kFull = 3 };

// These read an operand whose stride is 0 as kPadding values that repeat, and need not be equal.
constexpr bool is_arithmetic(Op op) { return op >= Op::Add && op <= Op::MinusProduct; }

struct Operand {
  const double* data = nullptr;
  int stride = 0;  // 0 for a scalar, which is stored kPadding times

  double operator[](std::ptrdiff_t i) const { return data[i * stride]; }
};

class Table;

// `out` may be the place of an operand of the same shape.
struct Instruction {
  Op op = Op::Constant;
  Shape shape = kScalar;
  int order = 0;
  std::uint64_t inputs = 0;  // the inputs that the result depends on, as bits
  Operand a, b, c;
  double* out = nullptr;
  Table* table = nullptr;
};

// A function that looks up its own values and derivatives, for Op::Tabulated.
class Table {
 public:
  // An instruction's order is that in a, plus this times that in b.
  static constexpr int kOrderInB = 16;

  Table() = default;
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  virtual ~Table() = default;
  virtual void look_up(const Instruction& step, int count) = 0;
};

inline constexpr int kPolynomialTerms = 16;
using Polynomial = std::array<double, kPolynomialTerms>;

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
  // out[i] is the i-th polynomial at t[i].
  void (*polynomials)(const Polynomial* const* each, const double* t, int count, double* out);
  // The weighted sum of kPolynomialTerms polynomials.
  void (*combine_polynomials)(const Polynomial* each, const Polynomial& weight, Polynomial& out);
};

const Kernels& kernels();

// The instruction sets that this processor runs, from "off" (portable) to the widest.
std::vector<std::string> instruction_sets();

// Selects one of instruction_sets(); any other name selects the widest. Not while threads run.
void use_instruction_set(const std::string& name);

}  // namespace ordlife
