// A family from a user's formula. The formula is traced like a built-in family's, so it runs in
// the same batches and has the same derivatives.
#pragma once

#include <cstdint>
#include <vector>

#include "family/family.h"

namespace ordlife {

// Programs for a stack machine.
struct Formula {
  enum Kind : std::uint8_t { Cdf, Survival, Cumhaz, Density, Hazard };
  // These take no argument, then from Negate one, from Add two, and from IfNegative three.
  enum class Op : std::uint8_t {
    X,
    Parameter,
    Number,
    Negate,
    Exp,
    Log,
    Abs,
    Pnorm,
    Lgamma,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Asinh,
    Acosh,
    Atanh,
    Dnorm,
    Qnorm,
    Add,
    Multiply,
    Divide,
    Power,
    Pgamma,
    Lbeta,
    Min,
    Max,
    IfNegative,
    Pbeta,
  };
  struct Step {
    Op op;
    double value;  // a number, or a parameter's position

    int arguments() const {
      return op < Op::Negate ? 0 : op < Op::Add ? 1 : op < Op::IfNegative ? 2 : 3;
    }
  };
  using Steps = std::vector<Step>;

  Kind kind;
  Steps steps;
  // The ends of the support. One that no parameter moves has no steps.
  Steps lowest = {};
  Steps highest = {};

  bool is_integrated() const { return kind == Density || kind == Hazard; }
  bool has_moving_end() const { return !lowest.empty() || !highest.empty(); }
};

inline constexpr Named<Formula::Kind> kFormulaKinds[] = {{"cdf", Formula::Cdf},
                                                         {"survival", Formula::Survival},
                                                         {"cumhaz", Formula::Cumhaz},
                                                         {"density", Formula::Density},
                                                         {"hazard", Formula::Hazard}};
inline constexpr Named<Formula::Op> kFormulaSteps[] = {
    {"x", Formula::Op::X},
    {"parameter", Formula::Op::Parameter},
    {"number", Formula::Op::Number},
    {"negate", Formula::Op::Negate},
    {"exp", Formula::Op::Exp},
    {"log", Formula::Op::Log},
    {"abs", Formula::Op::Abs},
    {"pnorm", Formula::Op::Pnorm},
    {"lgamma", Formula::Op::Lgamma},
    {"+", Formula::Op::Add},
    {"*", Formula::Op::Multiply},
    {"/", Formula::Op::Divide},
    {"^", Formula::Op::Power},
    {"pgamma", Formula::Op::Pgamma},
    {"min", Formula::Op::Min},
    {"max", Formula::Op::Max},
    {"if_negative", Formula::Op::IfNegative},
    {"sin", Formula::Op::Sin},
    {"cos", Formula::Op::Cos},
    {"tan", Formula::Op::Tan},
    {"asin", Formula::Op::Asin},
    {"acos", Formula::Op::Acos},
    {"atan", Formula::Op::Atan},
    {"sinh", Formula::Op::Sinh},
    {"cosh", Formula::Op::Cosh},
    {"asinh", Formula::Op::Asinh},
    {"acosh", Formula::Op::Acosh},
    {"atanh", Formula::Op::Atanh},
    {"dnorm", Formula::Op::Dnorm},
    {"qnorm", Formula::Op::Qnorm},
    {"lbeta", Formula::Op::Lbeta},
    {"pbeta", Formula::Op::Pbeta},

};

// The probability that a formula may leave unaccounted for.
inline constexpr double kMissingMass = 1e-6;

// Refuses steps that are no program in so many parameters.
void check_program(const Formula::Steps& steps, int parameters);

// The value of a program. `leaf(step)` gives that of a step without arguments, and
// `apply(op, arguments)` that of any other.
template <class Value, class Leaf, class Apply>
Value run_program(const Formula::Steps& steps, Leaf leaf, Apply apply) {
  std::vector<Value> stack;
  stack.reserve(steps.size());
  for (const Formula::Step& step : steps) {
    const size_t first = stack.size() - step.arguments();
    Value result = step.arguments() == 0 ? leaf(step) : apply(step.op, &stack[first]);
    stack.resize(first);
    stack.push_back(std::move(result));
  }
  return stack.back();
}

// Gives `family`, which has its name, parameters and support, the formula's curves and ends.
Family formula_family(Family family, Formula formula);

// The value of a program without x, whose "parameters" are `variables`. There must be at least one.
Expr trace_formula(const Formula::Steps& steps, const std::vector<Parameter>& variables,
                   const Exprs& values);

}  // namespace ordlife
