#include "family/formula.h"

#include <optional>

#include "family/layered.h"
#include "family/standard-normal.h"
#include "math/failure.h"

namespace ordlife {
namespace {

using Code = Formula::Op;

int arguments_of(Code op) { return op < Code::Negate ? 0 : op < Code::Add ? 1 : 2; }

void check_program(const Formula& formula, int parameters) {
  int depth = 0;
  bool sound = true;
  for (const Formula::Step& step : formula.steps) {
    depth += 1 - arguments_of(step.op);
    sound = sound && depth > 0 &&
            (step.op != Code::Parameter || (step.value >= 0 && step.value < parameters));
  }
  if (!sound || depth != 1) throw Failure(Cause::Input, "This family is damaged. Make it again.");
}

Layered number(Expr value) {
  const double size = std::abs(value.node().constant);
  if (size == 0) return Layered::unknown(value);
  const Layered positive = Layered::positive(value.constant(size), size < 1   ? -1
                                                                   : size > 1 ? 1
                                                                              : 0);
  return value.node().constant < 0 ? -positive : positive;
}

Layered variable(Expr value, double lowest, double highest) {
  if (lowest < 0) return Layered::unknown(value);
  return Layered::positive(value, highest <= 1 ? -1 : lowest >= 1 ? 1 : 0);
}

// A value on the stack. One that was written as 1 - v remembers v, which is the other tail.
struct Entry {
  Layered value;
  std::optional<Layered> complement = std::nullopt;
};

Entry apply(Code op, const Layered& a, const Layered& b) {
  // clang-format off
  switch (op) {
    case Code::Negate:   return {-a};
    case Code::Exp:      return {exp(a)};
    case Code::Log:      return {log(a)};
    case Code::Abs:      return {abs(a)};
    case Code::Lgamma:   return {Layered::unknown(log_gamma(a.value))};
    case Code::Pnorm:    return {Layered::probability(normal_tails(a.value))};
    case Code::Multiply: return {a * b};
    case Code::Divide:   return {a / b};
    case Code::Power:    return {power(a, b)};
    case Code::Add:      return a.value.is(1) ? Entry{a + b, -b} : Entry{a + b};
    default:             break;
  }
  // clang-format on
  const Expr log_x = a.log_of_value().value;
  return {Layered::probability(tails_from_logs(log_incomplete_gamma(b.value, log_x, Tail::Lower),
                                               log_incomplete_gamma(b.value, log_x, Tail::Upper)))};
}

Entry run(const Formula& formula, const Family& family, Expr x, const Exprs& parameters) {
  std::vector<Entry> stack;
  for (const Formula::Step& step : formula.steps) {
    if (step.op == Code::X) {
      stack.push_back({variable(x, family.lowest, family.highest)});
    } else if (step.op == Code::Number) {
      stack.push_back({number(x.constant(step.value))});
    } else if (step.op == Code::Parameter) {
      const auto j = static_cast<size_t>(step.value);
      const Domain domain = family.parameters[j].domain;
      stack.push_back({variable(parameters[j], domain == Domain::Real ? -kInf : 0,
                                domain == Domain::Unit ? 1 : kInf)});
    } else {
      const Layered last = stack.back().value;
      if (arguments_of(step.op) == 2) stack.pop_back();
      stack.back() = apply(step.op, stack.back().value, last);
    }
  }
  return stack.back();
}

Curves curves_of(const Formula& formula, const Entry& result, Expr x) {
  bool upper = formula.kind != Formula::Cdf;
  Expr log_level = result.value.log_of_value().value;
  if (formula.kind != Formula::Cumhaz) {
    if (result.complement) upper = !upper;
    log_level = (-result.complement.value_or(result.value).log_of_value()).log_of_value();
  }
  const Expr slope = derivative(log_level, x);
  return upper ? curves_from_hazard(log_level, log_level + log(slope))
               : curves_from_reversed_hazard(log_level, log(-slope));
}

Bounds apply(Code op, Bounds a, Bounds b) {
  // clang-format off
  switch (op) {
    case Code::Negate:   return -a;
    case Code::Exp:      return exp(a);
    case Code::Log:      return log(a);
    case Code::Abs:      return abs(a);
    case Code::Lgamma:   return log_gamma(a);
    case Code::Pnorm:    return normal_cdf(a);
    case Code::Add:      return a + b;
    case Code::Multiply: return a * b;
    case Code::Divide:   return a * reciprocal(b);
    case Code::Power:    return power(a, b);
    default:             return gamma_cdf(a, b);
  }
  // clang-format on
}

}  // namespace

Family formula_family(Family family, Formula formula) {
  check_program(formula, family.size());
  family.formula = std::make_shared<const Formula>(std::move(formula));
  family.curves = [outline = family](Expr x, const Exprs& parameters) {
    return curves_of(*outline.formula, run(*outline.formula, outline, x, parameters), x);
  };
  return family;
}

Bounds bound_cdf(const Family& family, Bounds x, const Vector& link) {
  std::vector<Bounds> stack;
  stack.reserve(family.formula->steps.size());
  for (const Formula::Step& step : family.formula->steps) {
    if (step.op == Code::X) {
      stack.push_back(x);
    } else if (step.op == Code::Number) {
      stack.push_back(Bounds::exactly(step.value));
    } else if (step.op == Code::Parameter) {
      const auto j = static_cast<size_t>(step.value);
      const Bounds given = Bounds::exactly(link[j]);
      stack.push_back(family.parameters[j].domain == Domain::Positive ? exp(given) : given);
    } else {
      const Bounds last = stack.back();
      if (arguments_of(step.op) == 2) stack.pop_back();
      stack.back() = apply(step.op, stack.back(), last);
    }
    if (stack.back().is_undefined()) return stack.back();
  }
  const Formula::Kind kind = family.formula->kind;
  if (kind == Formula::Cdf) return stack.back();
  return Bounds::exactly(1) + -(kind == Formula::Survival ? stack.back() : exp(-stack.back()));
}

}  // namespace ordlife
