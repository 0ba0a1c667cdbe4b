#include "family/formula.h"

#include "family/ends.h"
#include "family/formula-integral.h"
#include "family/formula-terms.h"
#include "math/error.h"

namespace ordlife {
namespace {

using Term = Algebra::Term;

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

Curves curves_from_formula(Algebra& algebra, const Family& family, const Written& result, Expr x) {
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

// Whether the formula's signs show that it lies between 0 and 1.
bool is_probability(Algebra& algebra, const Written& result) {
  Term given = result.complement != nullptr ? result.complement : result.value;
  return algebra.sign(given).is_positive() &&
         (algebra.sign(algebra.log(given)).is_negative() ||
          algebra.sign(algebra.complement(given)).is_positive());
}

// The formula's own derivative as a density, or null.
Term density_term(Algebra& algebra, Formula::Kind kind, Term value, Term x) {
  if (kind == Formula::Cumhaz) value = algebra.exp(algebra.negative(value));
  Term slope = algebra.slope(value, x);
  return slope == nullptr || kind == Formula::Cdf ? slope : algebra.negative(slope);
}

// A log density that needs neither tail. Only for a formula that is certainly a probability, with
// a slope of the right sign: any other must be NaN where it fails.
std::optional<Expr> direct_log_density(Algebra& algebra, Formula::Kind kind, const Written& result,
                                       Term x) {
  if (kind == Formula::Cumhaz || !is_probability(algebra, result)) return std::nullopt;
  Term density = density_term(algebra, kind, result.value, x);
  if (density == nullptr || !algebra.sign(density).is_positive()) return std::nullopt;
  Term log_density = algebra.balanced(algebra.log(density));
  if (log_density == nullptr) return std::nullopt;
  return algebra.trace(log_density);
}

// A density from the log of a tail is 0 / 0 at an end of the support, where a moving end's estimate
// often lies. So close to an end, the formula's own derivative takes over.
Curves with_density_at_ends(const Curves& curves, Expr log_density) {
  constexpr double kLogSmallTail = -7;
  const Expr near_lowest = curves.log_cumhaz - kLogSmallTail;
  const Expr near_highest = curves.log_reversed_cumhaz - kLogSmallTail;
  Curves result = curves;
  result.log_density = if_negative(near_lowest, log_density,
                                   if_negative(near_highest, log_density, curves.log_density));
  result.log_hazard =
      if_negative(near_lowest, log_density - curves.log_survival, curves.log_hazard);
  result.log_reversed_hazard =
      if_negative(near_highest, log_density - curves.log_cdf, curves.log_reversed_hazard);
  return result;
}

Curves curves_inside(Algebra& algebra, const Family& family, const Written& result, Term x) {
  if (!result.choice.empty()) {
    return if_negative(algebra.trace(result.choice[0].value),
                       curves_inside(algebra, family, result.choice[1], x),
                       curves_inside(algebra, family, result.choice[2], x));
  }
  const Formula::Kind kind = family.formula->kind;
  const Expr at = algebra.trace(x);
  Curves curves = curves_from_formula(algebra, family, result, at);
  if (family.formula->has_moving_end()) {
    Term density = density_term(algebra, kind, result.value, x);
    if (density == nullptr) return curves;
    return with_density_at_ends(curves, algebra.trace(algebra.log(density)));
  }
  // A density that shares its work with the tails is kept, unless this saves a third.
  const std::optional<Expr> direct = direct_log_density(algebra, kind, result, x);
  if (direct && 3 * cost_per_row(*direct, at) <= 2 * cost_per_row(curves.log_density, at))
    curves.log_density = *direct;
  return curves;
}

// With `fixed` for the ends that do not move.
Ends trace_ends(const Family& family, const Exprs& parameters, std::pair<double, double> fixed) {
  const auto trace_end = [&](const Formula::Steps& steps, double otherwise) {
    if (steps.empty()) return parameters.front().constant(otherwise);
    return trace_formula(steps, family.parameters, parameters);
  };
  return {trace_end(family.formula->lowest, fixed.first),
          trace_end(family.formula->highest, fixed.second)};
}

Curves trace_curves(const Family& family, Expr x, const Exprs& parameters) {
  Algebra algebra(x.graph());
  Term variable = read_x(algebra, family, x, parameters);
  return curves_inside(algebra, family, read_formula(algebra, family, variable, parameters),
                       variable);
}

}  // namespace

void check_program(const Formula::Steps& steps, int parameters) {
  int depth = 0;
  bool sound = true;
  for (const Formula::Step& step : steps) {
    depth += 1 - step.arguments();
    sound = sound && depth > 0 &&
            (step.op != Formula::Op::Parameter || (step.value >= 0 && step.value < parameters));
  }
  if (!sound || depth != 1) throw Error(Cause::Input, "This family is damaged. Make it again.");
}

Family formula_family(Family family, Formula formula) {
  check_program(formula.steps, family.size());
  if (!formula.lowest.empty()) check_program(formula.lowest, family.size());
  if (!formula.highest.empty()) check_program(formula.highest, family.size());
  family.formula = std::make_shared<const Formula>(std::move(formula));
  const Family outline = family;
  const auto integrated = family.formula->is_integrated()
                              ? std::make_shared<const IntegratedFormula>(outline)
                              : nullptr;
  family.curves = [outline, integrated](Expr x, const Exprs& parameters) {
    const Curves inside =
        integrated ? integrated->curves(x, parameters) : trace_curves(outline, x, parameters);
    return within_ends(inside, x, trace_ends(outline, parameters, {-kInf, kInf}));
  };
  if (family.formula->has_moving_end()) {
    family.ends = [outline](const Exprs& parameters) {
      return trace_ends(outline, parameters, {outline.lowest, outline.highest});
    };
  }
  return family;
}

Expr trace_formula(const Formula::Steps& steps, const std::vector<Parameter>& variables,
                   const Exprs& values) {
  check_program(steps, static_cast<int>(variables.size()));
  Algebra algebra(values.front().graph());
  return algebra.trace(read_program(algebra, steps, nullptr, variables, values).value);
}

}  // namespace ordlife
