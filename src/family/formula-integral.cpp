// The support is cut at the formula's corners into segments, and each segment is mapped onto the
// real line, by the logs of the distances from its ends. So a pole at an end becomes an exponential
// tail, a change of unit becomes a shift, and no end or corner moves with the parameters, which
// lets derivatives pass under the integral. Positive addends are integrated one by one, since a
// narrow one could hide beneath a broad one.
#include "family/formula-integral.h"

#include <set>

#include "family/algebra-parts.h"
#include "family/formula-terms.h"
#include "math/error.h"

namespace ordlife {
namespace {

using Term = Algebra::Term;
using Kind = Algebra::Kind;

// An infinite end is null.
struct Segment {
  Term lowest;
  Term highest;
};

[[noreturn]] void refuse(const Family& family, const std::string& what) {
  throw Error(Cause::Input, "`" + std::string(name_of(kFormulaKinds, family.formula->kind)) +
                                "` cannot be integrated " + what +
                                ". Give the family by its `cdf`, `survival` or `cumhaz`.");
}

bool varies_with(Algebra& algebra, Term a, Expr input) {
  return (algebra.trace(a).node().inputs & input.node().inputs) != 0;
}

// The x at which `a` is `value`, if x occurs in it once and each step can be undone. Or null.
Term solve(Algebra& algebra, Term a, Term value, Term x) {
  if (a == x) return value;
  const auto has_x = [&](Term part) { return varies_with(algebra, part, algebra.trace(x)); };
  switch (a->kind) {
    case Kind::Negative:
      return solve(algebra, a->a, algebra.negative(value), x);
    case Kind::Exp:
      return solve(algebra, a->a, algebra.log(value), x);
    case Kind::Log:
    case Kind::LogSize:
      if (a->kind == Kind::LogSize && !algebra.sign(a->a).is_positive()) return nullptr;
      return solve(algebra, a->a, algebra.exp(value), x);
    case Kind::Sum:
    case Kind::Product: {
      Term inner = has_x(a->a) ? a->a : a->b, other = inner == a->a ? a->b : a->a;
      if (has_x(other)) return nullptr;
      return solve(algebra, inner,
                   a->kind == Kind::Sum ? algebra.difference(value, other)
                                        : algebra.product(value, algebra.reciprocal(other)),
                   x);
    }
    default:
      return nullptr;
  }
}

// The values of x at which the formula changes its branch, in rising order.
std::vector<Term> find_corners(Algebra& algebra, const Family& family, const Exprs& parameters) {
  // No parameter depends on this input, whatever the graph.
  const Expr input = parameters.front().graph().input(Graph::kMaxInputs - 2);
  Term x = read_x(algebra, family, input, parameters);
  std::vector<Term> corners, waiting = {read_formula(algebra, family, x, parameters).value};
  for (std::set<Term> seen; !waiting.empty();) {
    Term a = waiting.back();
    waiting.pop_back();
    if (a == nullptr || !seen.insert(a).second) continue;
    waiting.insert(waiting.end(), {a->a, a->b});
    if ((a->kind != Kind::Abs && a->kind != Kind::Choice) || !varies_with(algebra, a->a, input))
      continue;
    Term corner = solve(algebra, a->a, algebra.number(0), x);
    if (corner == nullptr)
      refuse(family, "unless each test, and each argument of `abs()`, is as simple as `x - a`");
    const double place = terms::constant_value(corner).value_or(kNaN);
    const bool is_outside = place <= family.lowest || place >= family.highest;
    if (!is_outside && std::count(corners.begin(), corners.end(), corner) == 0)
      corners.push_back(corner);
  }
  if (corners.size() > 1 && !std::all_of(corners.begin(), corners.end(), terms::constant_value))
    refuse(family, "across several corners or jumps if a parameter moves one");
  std::sort(corners.begin(), corners.end(),
            [](Term a, Term b) { return terms::constant_value(a) < terms::constant_value(b); });
  return corners;
}

Term read_end(Algebra& algebra, const Family& family, Tail tail, const Exprs& parameters) {
  const Formula::Steps& steps =
      tail == Tail::Lower ? family.formula->lowest : family.formula->highest;
  const auto is_infinite = [](const Formula::Step& step) { return std::isinf(step.value); };
  if (std::any_of(steps.begin(), steps.end(), is_infinite))
    refuse(family, "if the formula for an end of the support can be infinite");
  if (!steps.empty())
    return read_program(algebra, steps, nullptr, family.parameters, parameters).value;
  const double end = tail == Tail::Lower ? family.lowest : family.highest;
  return std::isinf(end) ? nullptr : algebra.number(end);
}

// A corner that may leave the support is held at its end, where it leaves an empty segment.
std::vector<Segment> find_segments(Algebra& algebra, const Family& family,
                                   const Exprs& parameters) {
  Term lowest = read_end(algebra, family, Tail::Lower, parameters);
  Term highest = read_end(algebra, family, Tail::Upper, parameters);
  std::vector<Segment> segments = {{lowest, highest}};
  for (Term corner : find_corners(algebra, family, parameters)) {
    if (lowest != nullptr)
      corner = algebra.choice(algebra.difference(corner, lowest), lowest, corner);
    if (highest != nullptr)
      corner = algebra.choice(algebra.difference(highest, corner), highest, corner);
    segments.back().highest = corner;
    segments.push_back({corner, highest});
  }
  return segments;
}

// The coordinate of x in a segment, which is infinite at and beyond its ends.
Expr coordinate(Algebra& algebra, const Segment& segment, Expr x) {
  if (segment.lowest == nullptr && segment.highest == nullptr) return x;
  const Expr one = x.constant(1);
  const Expr below = segment.lowest != nullptr ? x - algebra.trace(segment.lowest) : one;
  const Expr above = segment.highest != nullptr ? algebra.trace(segment.highest) - x : one;
  return if_negative(-below, if_negative(-above, log(below) - log(above), x.constant(kInf)),
                     x.constant(-kInf));
}

struct Place {
  Term x;
  Term log_slope;  // of x in its coordinate
};

// The inverse of coordinate(). `algebra` learns the exact distances from x to the ends.
Place place_at(Algebra& algebra, const Family& family, const Segment& segment, Expr coordinate) {
  Term y = algebra.variable(coordinate, -kInf, kInf), one = algebra.number(1);
  const auto [lowest, highest] = segment;
  if (lowest == nullptr && highest == nullptr) return {y, algebra.number(0)};
  Term below = algebra.exp(y), above = algebra.exp(algebra.negative(y));
  Term log_slope = highest == nullptr ? y : algebra.negative(y);
  if (lowest != nullptr && highest != nullptr) {
    algebra.assume_order(lowest, highest);
    Term width = algebra.abs(algebra.difference(highest, lowest));
    Term share_below = algebra.reciprocal(algebra.sum(one, above));
    above = algebra.product(width, algebra.reciprocal(algebra.sum(one, below)));
    below = algebra.product(width, share_below);
    log_slope = algebra.sum(algebra.log(above), algebra.log(share_below));
  }
  Term form = lowest != nullptr ? algebra.sum(lowest, below) : algebra.difference(highest, above);
  Term x = algebra.name(form, family.lowest >= 0);
  if (lowest != nullptr && algebra.sign(lowest).is_positive()) {
    Term growth = algebra.sum(one, algebra.product(below, algebra.reciprocal(lowest)));
    x->log_size = algebra.sum(algebra.log(lowest), algebra.log(growth));
  }
  if (lowest != nullptr) algebra.equate(algebra.difference(x, lowest), below);
  if (highest != nullptr) algebra.equate(algebra.difference(highest, x), above);
  return {x, log_slope};
}

// Parts of one sign that add up to `a`.
std::vector<Term> positive_addends(Algebra& algebra, Term a, Expr y) {
  constexpr size_t kMostAddends = 8;
  const bool is_sum =
      a->kind == Kind::Sum && algebra.sign(a->a).is_positive() && algebra.sign(a->b).is_positive();
  if ((!is_sum && a->kind != Kind::Product) || !varies_with(algebra, a, y)) return {a};
  std::vector<Term> parts = positive_addends(algebra, a->a, y);
  const std::vector<Term> others = positive_addends(algebra, a->b, y);
  if (is_sum) {
    parts.insert(parts.end(), others.begin(), others.end());
  } else {
    for (Term first : std::exchange(parts, {})) {
      for (Term second : others) parts.push_back(algebra.product(first, second));
    }
  }
  return parts.size() <= kMostAddends ? parts : std::vector{a};
}

// An integrand's arguments are y, then each parameter's link.
Exprs parameters_at(const Family& family, const Exprs& arguments) {
  Exprs parameters(arguments.begin() + 1, arguments.end());
  for (int j = 0; j < family.size(); ++j) {
    if (family.parameters[j].domain == Domain::Positive) parameters[j] = exp(parameters[j]);
  }
  return parameters;
}

Exprs links_of(const Family& family, Exprs parameters) {
  for (int j = 0; j < family.size(); ++j) {
    if (family.parameters[j].domain == Domain::Positive) parameters[j] = log(parameters[j]);
  }
  return parameters;
}

// Those of each addend, on one segment.
Exprs log_integrands(const Family& family, size_t segment, const Exprs& arguments) {
  const Expr y = arguments.front();
  const Exprs parameters = parameters_at(family, arguments);
  Algebra algebra(y.graph());
  const Place place =
      place_at(algebra, family, find_segments(algebra, family, parameters)[segment], y);
  Term value = read_formula(algebra, family, place.x, parameters).value;
  Exprs logs;
  for (Term addend : positive_addends(algebra, value, y))
    logs.push_back(algebra.trace(algebra.sum(algebra.log(addend), place.log_slope)));
  return logs;
}

// At a corner that moves, the coordinate of x is infinite and has no derivative. So an x that is
// almost there moves past it, by a distance that holds next to no probability.
Expr clear_of(Expr corner, Expr x, Expr log_density) {
  constexpr double kShare = 1e-11;
  const Expr reach = exp(-log_density);
  const Expr margin = kShare * if_negative(-abs(x), min(abs(x), reach), reach);
  return if_negative(abs(x - corner) - margin, if_negative(margin - kInf, x + 2 * margin, x), x);
}

// The log of the density over a tail. Far out that `difference` of logs cancels, and the `slope` of
// the tail's log takes over, unless it overflows.
Expr log_rate(Expr log_tail, Expr slope, Expr difference) {
  constexpr double kLogFarTail = -1e3;
  return if_negative(log_tail - kLogFarTail, if_negative(slope - kInf, log(slope), difference),
                     difference);
}

// Either may be the log of 0.
Expr log_total(Expr a, Expr b) {
  constexpr double kLowest = -1.7e308;
  return if_negative(a - kLowest, b, if_negative(b - kLowest, a, log_add(a, b)));
}

}  // namespace

IntegratedFormula::IntegratedFormula(Family family) : family_(std::move(family)) {
  Graph graph;
  Algebra algebra(graph);
  const Exprs arguments = first_inputs(graph, 1 + family_.size());
  integrals_.resize(find_segments(algebra, family_, parameters_at(family_, arguments)).size());
  for (size_t segment = 0; segment < integrals_.size(); ++segment) {
    const bool may_diverge =
        family_.formula->kind == Formula::Hazard && segment + 1 == integrals_.size();
    const size_t addends = log_integrands(family_, segment, arguments).size();
    for (size_t addend = 0; addend < addends; ++addend) {
      const auto log_g = [family = family_, segment, addend](const Exprs& own) {
        return log_integrands(family, segment, own).at(addend);
      };
      integrals_[segment].emplace_back(log_g, family_.size(),
                                       may_diverge ? Integral::MayDiverge : Integral::Finite);
    }
  }
}

Expr IntegratedFormula::log_tail(Tail tail, Expr x, const Exprs& parameters) const {
  Algebra algebra(x.graph());
  const std::vector<Segment> segments = find_segments(algebra, family_, parameters);
  const Exprs links = links_of(family_, parameters);
  const Expr log_zero = x.constant(-kInf);
  Expr total = log_zero;
  for (size_t i = 0; i < segments.size(); ++i) {
    const auto [lowest, highest] = segments[i];
    const Expr y = x.is(kInf) ? x : coordinate(algebra, segments[i], x);
    for (const Integral& integral : integrals_.at(i)) {
      Expr part = integral.log_tail(tail, y, links);
      if (segments.size() > 1 && lowest != nullptr && highest != nullptr)
        part = if_negative(algebra.trace(lowest) - algebra.trace(highest), part, log_zero);
      total = log_total(total, part);
    }
  }
  return total;
}

Expr IntegratedFormula::log_mass(const Exprs& parameters) const {
  return log_tail(Tail::Lower, parameters.front().constant(kInf), parameters);
}

Curves IntegratedFormula::curves(Expr x, const Exprs& parameters) const {
  Algebra algebra(x.graph());
  Term variable = read_x(algebra, family_, x, parameters);
  const Expr log_value =
      algebra.trace(algebra.log(read_formula(algebra, family_, variable, parameters).value));
  const std::vector<Term> corners = find_corners(algebra, family_, parameters);
  const bool has_moving_corner = corners.size() == 1 && !terms::constant_value(corners[0]);
  const Expr at = has_moving_corner ? clear_of(algebra.trace(corners[0]), x, log_value) : x;
  const Expr below = log_tail(Tail::Lower, at, parameters);
  if (family_.formula->kind == Formula::Hazard) return curves_from_hazard(below, log_value);

  const Expr above = log_tail(Tail::Upper, at, parameters);
  const Expr miss = abs(exp(below) + exp(above) - 1);
  const Expr logit = if_negative(miss - kMissingMass, below - above, x.constant(kNaN));
  Curves curves = curves_from_density(log_value, tails_from_logit(logit));
  curves.log_hazard = log_rate(above, -derivative(above, x), curves.log_hazard);
  curves.log_reversed_hazard = log_rate(below, derivative(below, x), curves.log_reversed_hazard);
  return curves;
}

}  // namespace ordlife
