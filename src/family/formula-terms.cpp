#include "family/formula-terms.h"

#include "family/algebra-functions.h"

namespace ordlife {
namespace {

using Code = Formula::Op;
using Term = Algebra::Term;

Written add(Algebra& algebra, Term a, Term b) {
  if (Term lifted = terms::lifted(algebra, a, b)) return {lifted};
  return {algebra.regrouped(algebra.sum(a, b)),
          a == algebra.number(1) ? algebra.negative(b) : nullptr};
}

Written choose(Algebra& algebra, Term test, const Written& then, const Written& otherwise) {
  return {algebra.choice(test, then.value, otherwise.value), nullptr, {{test}, then, otherwise}};
}

Written apply(Algebra& algebra, Code op, const Written* arguments) {
  Term a = arguments[0].value, b = Formula::Step{op, 0}.arguments() > 1 ? arguments[1].value : a;
  // clang-format off
  switch (op) {
    case Code::Negate:   return {algebra.negative(a)};
    case Code::Exp:      return {algebra.exp(a)};
    case Code::Log:      return {algebra.log(a)};
    case Code::Abs:      return {algebra.abs(a)};
    case Code::Lgamma:   return {algebra.log_gamma(a)};
    case Code::Pnorm:    return {algebra.normal_cdf(a)};
    case Code::Sin:      return {terms::sin(algebra, a)};
    case Code::Cos:      return {terms::cos(algebra, a)};
    case Code::Tan:      return {terms::tan(algebra, a)};
    case Code::Asin:     return {terms::asin(algebra, a)};
    case Code::Acos:     return {terms::acos(algebra, a)};
    case Code::Atan:     return {terms::atan(algebra, a)};
    case Code::Sinh:     return {terms::sinh(algebra, a)};
    case Code::Cosh:     return {terms::cosh(algebra, a)};
    case Code::Asinh:    return {algebra.make(Algebra::Kind::Asinh, a)};
    case Code::Acosh:    return {terms::acosh(algebra, a)};
    case Code::Atanh:    return {terms::atanh(algebra, a)};
    case Code::Dnorm:    return {terms::normal_density(algebra, a)};
    case Code::Qnorm:    return {terms::normal_quantile(algebra, a)};
    case Code::Lbeta:    return {algebra.make(Algebra::Kind::LogBeta, a, b)};
    case Code::Pbeta:    return {terms::beta_cdf(algebra, a, b, arguments[2].value)};
    case Code::Add:      return add(algebra, a, b);
    case Code::Multiply: return {algebra.product(a, b)};
    case Code::Divide:   return {a == b ? algebra.number(1) : algebra.product(a, algebra.reciprocal(b))};
    case Code::Power:    return {algebra.power(a, b)};
    case Code::Pgamma:   return {algebra.gamma_cdf(a, b)};
    case Code::Min:      return choose(algebra, algebra.difference(a, b), arguments[0], arguments[1]);
    case Code::Max:      return choose(algebra, algebra.difference(a, b), arguments[1], arguments[0]);
    default:             return choose(algebra, a, arguments[1], arguments[2]);
  }
  // clang-format on
}

}  // namespace

Written read_program(Algebra& algebra, const Formula::Steps& steps, Term x,
                     const std::vector<Parameter>& parameters, const Exprs& values) {
  const auto leaf = [&](const Formula::Step& step) -> Written {
    if (step.op == Code::Number) return {algebra.number(step.value)};
    if (step.op == Code::X) return {x != nullptr ? x : algebra.number(kNaN)};
    const auto j = static_cast<size_t>(step.value);
    return {algebra.variable(values[j], parameters[j].domain.low, parameters[j].domain.high)};
  };
  return run_program<Written>(steps, leaf, [&](Code op, const Written* arguments) {
    return apply(algebra, op, arguments);
  });
}

Written read_formula(Algebra& algebra, const Family& family, Term x, const Exprs& parameters) {
  return read_program(algebra, family.formula->steps, x, family.parameters, parameters);
}

Term read_x(Algebra& algebra, const Family& family, Expr x, const Exprs& parameters) {
  Term variable = algebra.variable(x, family.lowest, family.highest);
  const auto read_end = [&](const Formula::Steps& steps) -> Term {
    if (steps.empty()) return nullptr;
    return read_program(algebra, steps, nullptr, family.parameters, parameters).value;
  };
  Term lowest = read_end(family.formula->lowest), highest = read_end(family.formula->highest);
  if (lowest != nullptr) algebra.assume_order(lowest, variable);
  if (highest != nullptr) algebra.assume_order(variable, highest);
  if (lowest != nullptr && highest != nullptr) algebra.assume_order(lowest, highest);
  return variable;
}

}  // namespace ordlife
