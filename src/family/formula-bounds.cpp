#include "family/formula-bounds.h"

#include "math/bounds-functions.h"

namespace ordlife {
namespace {

using Code = Formula::Op;

Bounds apply(Code op, const Bounds* arguments) {
  if (op == Code::IfNegative) return if_negative(arguments[0], arguments[1], arguments[2]);
  if (op == Code::Pbeta) return beta_cdf(arguments[0], arguments[1], arguments[2]);
  const Bounds a = arguments[0], b = arguments[Formula::Step{op, 0}.arguments() - 1];
  if (a.is_undefined() || b.is_undefined()) return Bounds::undefined();
  // clang-format off
  switch (op) {
    case Code::Negate:   return -a;
    case Code::Exp:      return exp(a);
    case Code::Log:      return log(a);
    case Code::Abs:      return abs(a);
    case Code::Lgamma:   return log_gamma(a);
    case Code::Pnorm:    return normal_cdf(a);
    case Code::Sin:      return sin(a);
    case Code::Cos:      return cos(a);
    case Code::Tan:      return tan(a);
    case Code::Asin:     return asin(a);
    case Code::Acos:     return acos(a);
    case Code::Atan:     return atan(a);
    case Code::Sinh:     return sinh(a);
    case Code::Cosh:     return cosh(a);
    case Code::Asinh:    return asinh(a);
    case Code::Acosh:    return acosh(a);
    case Code::Atanh:    return atanh(a);
    case Code::Dnorm:    return normal_density(a);
    case Code::Qnorm:    return normal_quantile(a);
    case Code::Lbeta:    return log_gamma(a) + log_gamma(b) + -log_gamma(a + b);
    case Code::Add:      return a + b;
    case Code::Multiply: return a * b;
    case Code::Divide:   return a * reciprocal(b);
    case Code::Power:    return power(a, b);
    case Code::Min:      return min(a, b);
    case Code::Max:      return -min(-a, -b);
    default:             return gamma_cdf(a, b);
  }
  // clang-format on
}

// `parameter(j)` bounds the j-th.
template <class ParameterBounds>
Bounds bound(const Formula::Steps& steps, Bounds x, ParameterBounds parameter) {
  const auto leaf = [&](const Formula::Step& step) {
    if (step.op == Code::Parameter) return parameter(static_cast<size_t>(step.value));
    return step.op == Code::X ? x : Bounds::exactly(step.value);
  };
  return run_program<Bounds>(steps, leaf, apply);
}

Bounds bound_at(const Formula::Steps& steps, const Family& family, Bounds x,
                const Parameters& link) {
  return bound(steps, x, [&](size_t j) {
    const Bounds given = Bounds::exactly(link[j]);
    return family.parameters[j].domain == Domain::Positive ? exp(given) : given;
  });
}

}  // namespace

Bounds bound_over_ranges(const Formula::Steps& steps, const std::vector<Parameter>& parameters) {
  check_program(steps, static_cast<int>(parameters.size()));
  return bound(steps, {}, [&](size_t j) {
    return Bounds{parameters[j].domain.low, parameters[j].domain.high};
  });
}

SupportBounds bound_support(const Family& family, const Parameters& link) {
  const auto bound_end = [&](const Formula::Steps& steps, double fixed) {
    return steps.empty() ? Bounds::exactly(fixed) : bound_at(steps, family, {}, link);
  };
  return {bound_end(family.formula->lowest, family.lowest),
          bound_end(family.formula->highest, family.highest)};
}

Bounds bound_formula(const Family& family, Bounds x, const Parameters& link) {
  return bound_at(family.formula->steps, family, x, link);
}

Bounds bound_cdf(const Family& family, Bounds x, const Parameters& link) {
  const Bounds value = bound_formula(family, x, link);
  const Formula::Kind kind = family.formula->kind;
  if (kind == Formula::Cdf || value.is_undefined()) return value;
  return Bounds::exactly(1) + -(kind == Formula::Survival ? value : exp(-value));
}

}  // namespace ordlife
