#include "family/formula.h"

#include "family/algebra.h"
#include "math/error.h"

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
  if (!sound || depth != 1) throw Error(Cause::Input, "This family is damaged. Make it again.");
}

using Term = Algebra::Term;

// A value on the stack. One that was written as 1 - v remembers v, which is the other tail.
struct Entry {
  Term value;
  Term complement = nullptr;
};

Entry add(Algebra& algebra, Term a, Term b) {
  return {algebra.regrouped(algebra.sum(a, b)),
          a == algebra.number(1) ? algebra.negative(b) : nullptr};
}

Entry apply(Algebra& algebra, Code op, Term a, Term b) {
  // clang-format off
  switch (op) {
    case Code::Negate:   return {algebra.negative(a)};
    case Code::Exp:      return {algebra.exp(a)};
    case Code::Log:      return {algebra.log(a)};
    case Code::Abs:      return {algebra.abs(a)};
    case Code::Lgamma:   return {algebra.log_gamma(a)};
    case Code::Pnorm:    return {algebra.normal_cdf(a)};
    case Code::Add:      return add(algebra, a, b);
    case Code::Multiply: return {algebra.product(a, b)};
    case Code::Divide:   return {a == b ? algebra.number(1) : algebra.product(a, algebra.reciprocal(b))};
    case Code::Power:    return {algebra.power(a, b)};
    default:             return {algebra.gamma_cdf(a, b)};
  }
  // clang-format on
}

Entry run(Algebra& algebra, const Family& family, Expr x, const Exprs& parameters) {
  std::vector<Entry> stack;
  for (const Formula::Step& step : family.formula->steps) {
    if (step.op == Code::X) {
      stack.push_back({algebra.variable(x, family.lowest, family.highest)});
    } else if (step.op == Code::Number) {
      stack.push_back({algebra.number(step.value)});
    } else if (step.op == Code::Parameter) {
      const auto j = static_cast<size_t>(step.value);
      const Domain domain = family.parameters[j].domain;
      stack.push_back({algebra.variable(parameters[j], domain.low, domain.high)});
    } else {
      Term last = stack.back().value;
      if (arguments_of(step.op) == 2) stack.pop_back();
      stack.back() = apply(algebra, step.op, stack.back().value, last);
    }
  }
  return stack.back();
}

// From log(-log S), or from log(-log F) for the lower tail.
Curves curves_from_level(Expr log_level, Tail tail, Expr x) {
  const Expr slope = derivative(log_level, x);
  return tail == Tail::Upper ? curves_from_hazard(log_level, log_level + log(slope))
                             : curves_from_reversed_hazard(log_level, log(-slope));
}

// From two formulas, each exact where it is small. `side` is negative where F is the smaller.
Curves curves_from_both_tails(Expr log_cdf, Expr log_survival, Expr side, Expr x) {
  const Expr smaller = if_negative(side, log_cdf, log_survival), larger = log1mexp(smaller);
  const Expr slope = derivative(smaller, x);
  const Expr log_rate = log(if_negative(side, slope, -slope));
  const Expr log_density = smaller + log_rate, other_rate = log_density - larger;
  return {tails_from_logs(if_negative(side, smaller, larger), if_negative(side, larger, smaller)),
          log_density, if_negative(side, other_rate, log_rate),
          if_negative(side, log_rate, other_rate)};
}

Curves curves_from_formula(Algebra& algebra, const Family& family, Entry result, Expr x) {
  if (family.formula->kind == Formula::Cumhaz) {
    return curves_from_level(algebra.trace(algebra.log(result.value)), Tail::Upper, x);
  }
  const bool is_flipped = result.complement != nullptr;
  const bool is_upper = (family.formula->kind == Formula::Survival) != is_flipped;
  Term given = is_flipped ? result.complement : result.value;
  Term log_given = algebra.log(given);
  // A log whose sign is certain does not cancel, so it holds the other tail too.
  if (!algebra.sign(log_given).is_negative()) {
    if (Term other = algebra.complement(given); algebra.sign(other).is_positive()) {
      const Expr own = algebra.trace(log_given), log_other = algebra.trace(algebra.log(other));
      const Expr side = log_other + kLog2;
      return is_upper ? curves_from_both_tails(log_other, own, side, x)
                      : curves_from_both_tails(own, log_other, -side, x);
    }
  }
  return curves_from_level(algebra.trace(algebra.log(algebra.negative(log_given))),
                           is_upper ? Tail::Upper : Tail::Lower, x);
}

// Roughly, in additions, the work that `f` takes for each x.
int cost_per_row(Expr f, Expr x) {
  constexpr int kElementary = 6, kSpecial = 60;
  const std::vector<Node>& nodes = f.graph().nodes();
  std::vector<bool> is_needed(f.id() + 1);
  is_needed.back() = true;
  int cost = 0;
  for (int id = f.id(); id >= 0; --id) {
    const Node& node = nodes[id];
    if (!is_needed[id] || (node.inputs & x.node().inputs) == 0) continue;
    cost += node.op < Op::Exp ? 1 : node.op < Op::Polygamma ? kElementary : kSpecial;
    for (int argument : node.argument) {
      if (argument >= 0) is_needed[argument] = true;
    }
  }
  return cost;
}

// The log of the formula's own derivative, which needs neither tail. Only for a formula that is
// certainly a probability, with a slope of the right sign: any other must be NaN where it fails.
std::optional<Expr> direct_log_density(Algebra& algebra, const Family& family, Entry result,
                                       Expr x) {
  if (family.formula->kind == Formula::Cumhaz) return std::nullopt;
  Term given = result.complement != nullptr ? result.complement : result.value;
  if (!algebra.sign(given).is_positive()) return std::nullopt;
  if (!algebra.sign(algebra.log(given)).is_negative() &&
      !algebra.sign(algebra.complement(given)).is_positive())
    return std::nullopt;
  Term slope = algebra.slope(result.value, algebra.variable(x, family.lowest, family.highest));
  if (slope == nullptr) return std::nullopt;
  Term density = family.formula->kind == Formula::Cdf ? slope : algebra.negative(slope);
  if (!algebra.sign(density).is_positive()) return std::nullopt;
  Term log_density = algebra.balanced(algebra.log(density));
  if (log_density == nullptr) return std::nullopt;
  return algebra.trace(log_density);
}

Curves trace_curves(const Family& family, Expr x, const Exprs& parameters) {
  Algebra algebra(x.graph());
  const Entry result = run(algebra, family, x, parameters);
  Curves curves = curves_from_formula(algebra, family, result, x);
  // A density that shares its work with the tails is kept, unless this saves a third.
  const std::optional<Expr> direct = direct_log_density(algebra, family, result, x);
  if (direct && 3 * cost_per_row(*direct, x) <= 2 * cost_per_row(curves.log_density, x))
    curves.log_density = *direct;
  return curves;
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
    return trace_curves(outline, x, parameters);
  };
  return family;
}

Expr trace_formula(const std::vector<Formula::Step>& steps, const std::vector<Parameter>& variables,
                   const Exprs& values) {
  Family outline{"", variables, -kInf, kInf};
  outline.formula = std::make_shared<const Formula>(Formula{Formula::Cdf, steps});
  check_program(*outline.formula, outline.size());
  Algebra algebra(values.front().graph());
  return algebra.trace(run(algebra, outline, values.front().constant(kNaN), values).value);
}

Bounds bound_cdf(const Family& family, Bounds x, const Parameters& link) {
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
