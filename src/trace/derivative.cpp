// The chain rule: the only derivatives in the package that are written out.
#include "trace/expr.h"

namespace ordlife {
namespace {

Expr polygamma(Expr a, int order) { return a.graph().apply(Op::Polygamma, a, {}, {}, order); }

// The same function, differentiated to another order.
Expr with_order(Expr f, int order) {
  return f.graph().apply(f.op(), f.argument(0), f.argument(1), f.argument(2), order);
}

// The slope of an Op::LogGammaTail in log x.
Expr incomplete_gamma_slope(Expr f) {
  if (f.node().order > 2) return f.constant(kNaN);
  const Expr a = f.argument(0);
  const Expr log_x = f.argument(1);
  const auto in_a = [&](int order) {
    return with_order(f, order) - (order == 0 ? log_factorial(a) : polygamma(a + 1, order));
  };
  const Expr size = exp(a * log_x - exp(log_x) - log_gamma(a) - in_a(0));
  const Expr slope = if_negative(f.argument(2), size, -size);
  if (f.node().order == 0) return slope;
  const Expr growth = log_x - polygamma(a, 1) - in_a(1);
  if (f.node().order == 1) return slope * growth;
  return slope * (square(growth) - polygamma(a, 2) - in_a(2));
}

// Of an Op::LogGammaQuantile, by the implicit function theorem.
Expr gamma_quantile_change(Expr f, Expr shape_change, Expr level_change) {
  const Expr a = f.argument(0);
  const Expr tail = f.graph().apply(Op::LogGammaTail, a, f, exp(f) - (a + 1));
  const Expr in_shape = (polygamma(a + 1, 1) - with_order(tail, 1)) / incomplete_gamma_slope(tail);
  const Expr in_level = exp(exp(f) + log_gamma(a) - a * f - abs(f.argument(1)));
  return in_shape * shape_change + in_level * level_change;
}

Expr rank_survival_slope(Expr f) {
  const Expr logit_p = f.argument(0);
  const Expr r = f.argument(1);
  const Expr m = f.argument(2);
  return -exp(log_rank_constant(r, m) - r * softplus(-logit_p) - (m - r + 1) * softplus(logit_p) -
              f);
}

// With r(a) for a derivative of I over I itself: (log I)' = r(j), and r(a)' = r(a, j) - r(a) r(j).
Expr derivative_of_call(Expr f, Expr input) {
  const Graph::Call call = f.graph().call_of(f.node());
  const Routine::Orders& own = call.request.orders;
  const auto ratio = [&](Routine::Orders orders, int j) {
    orders.insert(std::upper_bound(orders.begin(), orders.end(), j), j);
    return f.graph().call({call.routine, {call.request.result, std::move(orders)}}, f.argument(0));
  };
  Expr total = f.constant(0);
  int j = 0;
  for (Expr list = f.argument(0); list.id() >= 0; list = list.argument(1), ++j) {
    const Expr change = derivative(list.argument(0), input);
    if (change.is(0)) continue;
    total = total + (own.empty() ? ratio({}, j) : ratio(own, j) - f * ratio({}, j)) * change;
  }
  return total;
}

Expr chain_rule(Expr f, Expr input) {
  const Expr a = f.argument(0);
  const Expr b = f.argument(1);
  const auto d = [&](Expr of) { return derivative(of, input); };
  switch (f.op()) {
    case Op::Add:
      return d(a) + d(b);
    case Op::Subtract:
      return d(a) - d(b);
    case Op::Multiply:
      return d(a) * b + a * d(b);
    case Op::Divide:
      return (d(a) - f * d(b)) / b;
    case Op::Negate:
      return -d(a);
    case Op::IfNegative:
      return if_negative(a, d(b), d(f.argument(2)));
    case Op::Exp:
      return f * d(a);
    case Op::Expm1:
      return exp(a) * d(a);
    case Op::Log:
      return d(a) / a;
    case Op::Log1p:
      return d(a) / (1 + a);
    case Op::Log1mexp:  // Where exp(a) is 0, d(a) may be infinite.
      return -if_negative(a + 746, f.constant(0), exp(a - f) * d(a));
    case Op::Sqrt:
      return 0.5 * d(a) / f;
    case Op::Sin:
      return cos(a) * d(a);
    case Op::Cos:
      return -sin(a) * d(a);
    case Op::Atan:
      return d(a) / (1 + square(a));
    case Op::Mills:
      return (a * f - 1) * d(a);
    case Op::NormalDeviate:
      return -mills_ratio(f) * d(a);
    case Op::Polygamma:
      return polygamma(a, f.node().order + 1) * d(a);
    case Op::LogFactorial:
      return polygamma(a + 1, 1) * d(a);
    case Op::LogGammaTail:
      return with_order(f, f.node().order + 1) * d(a) + incomplete_gamma_slope(f) * d(b);
    case Op::LogGammaQuantile:
      return gamma_quantile_change(f, d(a), d(b));
    case Op::Tabulated:
      return with_order(f, f.node().order + 1) * d(a) +
             with_order(f, f.node().order + Table::kOrderInB) * d(b);
    case Op::Call:
      return derivative_of_call(f, input);
    case Op::LogRankSurvival:
      return rank_survival_slope(f) * d(a);
    default:  // The input itself: nothing else without arguments depends on it.
      return f.constant(1);
  }
}

}  // namespace

Expr Graph::derivative(Expr of, Expr input) {
  if ((of.node().inputs & input.node().inputs) == 0) return constant(0);
  const std::int64_t key = std::int64_t{of.id()} * kMaxInputs + input.node().order;
  if (const auto known = derivatives_.find(key); known != derivatives_.end()) {
    return {this, known->second};
  }
  const Expr result = chain_rule(of, input);
  derivatives_.emplace(key, result.id());
  return result;
}

}  // namespace ordlife
