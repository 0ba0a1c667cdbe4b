// A family from a user's formula. The formula is traced like a built-in family's, so it runs in
// the same batches and has the same derivatives.
#pragma once

#include <cstdint>
#include <vector>

#include "family/family.h"
#include "math/bounds.h"

namespace ordlife {

// A program for a stack machine.
struct Formula {
  enum Kind : std::uint8_t { Cdf, Survival, Cumhaz };
  // These take no argument, then from Negate one, then from Add two.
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
    Add,
    Multiply,
    Divide,
    Power,
    Pgamma,
  };
  struct Step {
    Op op;
    double value;  // a number, or a parameter's position
  };

  Kind kind;
  std::vector<Step> steps;
};

inline constexpr Named<Formula::Kind> kFormulaKinds[] = {
    {"cdf", Formula::Cdf}, {"survival", Formula::Survival}, {"cumhaz", Formula::Cumhaz}};
inline constexpr Named<Formula::Op> kFormulaSteps[] = {
    {"x", Formula::Op::X},           {"parameter", Formula::Op::Parameter},
    {"number", Formula::Op::Number}, {"negate", Formula::Op::Negate},
    {"exp", Formula::Op::Exp},       {"log", Formula::Op::Log},
    {"abs", Formula::Op::Abs},       {"pnorm", Formula::Op::Pnorm},
    {"lgamma", Formula::Op::Lgamma}, {"+", Formula::Op::Add},
    {"*", Formula::Op::Multiply},    {"/", Formula::Op::Divide},
    {"^", Formula::Op::Power},       {"pgamma", Formula::Op::Pgamma},
};

// Gives `family`, which has its name, parameters and support, the formula's curves.
Family formula_family(Family family, Formula formula);

// The value of a program without x, whose "parameters" are `variables`. There must be at least one.
Expr trace_formula(const std::vector<Formula::Step>& steps, const std::vector<Parameter>& variables,
                   const Exprs& values);

// Bounds on the distribution function of a formula family, as it was written, over a range of x.
Bounds bound_cdf(const Family& family, Bounds x, const Parameters& link);

}  // namespace ordlife
