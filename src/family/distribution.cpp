#include "family/distribution.h"

#include "family/composition.h"
#include "family/expectation.h"
#include "math/threads.h"

namespace ordlife {
namespace {

constexpr int kBatch = 256;
constexpr int kXInput = kMaxParameters;
constexpr double kLogOverflow = 709;

bool is_quantile(Function function) { return function >= Function::QuantileAtLogCumhaz; }

ParameterColumns first_point(ParameterColumns parameters) {
  for (Column& column : parameters) column.varies = false;
  return parameters;
}

}  // namespace

Expr Distribution::formula(Function function, Expr x, const Exprs& parameters) const {
  const Family& family = family_;
  if (function == Function::LogShare) return mode_->log_share(x, parameters);
  if (function == Function::Lowest) return family.ends(parameters).lowest;
  if (function == Function::Highest) return family.ends(parameters).highest;
  if (function == Function::LogCumhazAtInfinity) return log(-family.log_never_fails(parameters));
  if (function == Function::MeanResidualLife) {
    const Expr start = max(x, x.constant(family.lowest));
    return family.mean_residual_life(start, parameters) + (start - x);
  }
  if (is_quantile(function)) {
    const Tails at = tails_from_log_cumhaz(x);
    return family.quantile(function == Function::QuantileAtLogCumhaz ? at : at.mirrored(),
                           parameters);
  }
  const Curves c = family.curves(x, parameters);
  const std::array<Expr, 7> in_order = {
      c.log_density,  c.log_hazard, c.log_reversed_hazard, c.log_cdf,
      c.log_survival, c.log_cumhaz, c.log_reversed_cumhaz};
  return in_order[static_cast<size_t>(function)];
}

Distribution& Distribution::of_mode(size_t mode) {
  const FailureMode& own = family_.modes[mode];
  std::unique_ptr<Distribution>& part = parts_[own.alone.get()];
  if (!part) {
    part = std::make_unique<Distribution>(*own.alone, scale_);
    part->mode_ = &own;
  }
  return *part;
}

Distribution& Distribution::of_component(size_t component) {
  const Family& own = *family_.composition->components[component].family;
  std::unique_ptr<Distribution>& part = parts_[&own];
  if (!part) part = std::make_unique<Distribution>(own, scale_);
  return *part;
}

Exprs parameter_inputs(Graph& graph, const Family& family, Scale scale) {
  Exprs parameters;
  for (int j = 0; j < family.size(); ++j) {
    const bool logged = scale == Scale::Link && family.parameters[j].domain == Domain::Positive;
    parameters.push_back(logged ? exp(graph.input(j)) : graph.input(j));
  }
  return parameters;
}

// With the kernels' own log, so that an observation equal to the top of the support stays so.
double to_link_scale(Domain domain, double value) {
  if (domain == Domain::Positive) kernels().log(&value, 1, &value);
  return domain == Domain::Odds ? domain.log_odds(value) : value;
}

Parameters to_link_scale(const Family& family, Parameters natural) {
  for (int j = 0; j < family.size(); ++j) {
    natural[j] = to_link_scale(family.parameters[j].domain, natural[j]);
  }
  return natural;
}

Machine& Distribution::machine(Outputs outputs, Column x, const ParameterColumns& parameters) {
  Machine::Shapes shapes{};
  std::uint64_t key = 0;  // a bit for each function, for x and for each parameter
  for (Output output : outputs) key |= 1U << static_cast<unsigned>(output.function);
  key = key * 2 + (x.varies ? 1 : 0);
  shapes[kXInput] = x.varies ? kPoints : kScalar;
  for (int j = 0; j < family_.size(); ++j) {
    key = key * 2 + (parameters[j].varies ? 1 : 0);
    shapes[j] = parameters[j].varies ? kPoints : kScalar;
  }
  std::unique_ptr<Machine>& machine = machines_[key];
  if (!machine) {
    Graph graph;
    const Exprs inputs = parameter_inputs(graph, family_, scale_);
    Exprs results;
    for (Output output : outputs)
      results.push_back(formula(output.function, graph.input(kXInput), inputs));
    machine = std::make_unique<Machine>(results, shapes, Extent{1, kBatch}, false);
  }
  return *machine;
}

void Distribution::run(Outputs outputs, Column x, const ParameterColumns& parameters,
                       size_t count) {
  Machine& program = machine(outputs, x, parameters);
  for (size_t first = 0; first < count; first += kBatch) {
    const int size = static_cast<int>(std::min<size_t>(kBatch, count - first));
    program.set(kXInput, x.from(first), size);
    for (int j = 0; j < family_.size(); ++j) program.set(j, parameters[j].from(first), size);
    program.run({1, padded(size)});
    for (size_t k = 0; k < outputs.size(); ++k) {
      const Operand result = program.output(k);
      double* out = outputs.begin()[k].values + first;
      if (result.stride == 0) {
        std::fill_n(out, size, result.data[0]);
      } else {
        std::copy_n(result.data, size, out);
      }
    }
    if (first > 0) check_interrupt();
  }
}

// The limit of the density from inside: a finite value, zero or a pole.
double Distribution::at_lowest(Function function, const ParameterColumns& parameters) {
  const ParameterColumns one = first_point(parameters);
  double lowest = 0;
  evaluate_limit(Function::Lowest, one, 1, &lowest);
  const double gap = std::max(1e-300, 1e-15 * std::abs(lowest));
  const std::array<double, 2> x = {lowest + gap, lowest + 1000 * gap};
  std::array<double, 2> value{};
  run({{function, value.data()}}, {x.data(), true}, one, 2);
  if (std::abs(value[0] - value[1]) < 1e-9) return value[0];
  return value[0] > value[1] ? kInf : -kInf;
}

double Distribution::outside_support(Function function, double x,
                                     const ParameterColumns& parameters) {
  const bool below = x <= family_.lowest;
  const bool on_edge = x == family_.lowest && x > -kInf;
  switch (function) {
    case Function::LogDensity:
      return on_edge ? at_lowest(function, parameters) : -kInf;
    case Function::LogHazard: {
      if (below) return on_edge ? at_lowest(Function::LogDensity, parameters) : -kInf;
      if (family_.highest < kInf) return kInf;
      // The limit at infinity, like the one above.
      Parameters point{};
      for (int j = 0; j < family_.size(); ++j) point[j] = parameters[j][0];
      const double far = evaluate(function, 1e150, point);
      const double change = far - evaluate(function, 1e140, point);
      return std::abs(change) < 1e-9 ? far : change < 0 ? -kInf : kInf;
    }
    case Function::LogCdf:
      return below ? -kInf : 0;
    case Function::LogSurvival:
      return below ? 0 : -kInf;
    case Function::LogCumhaz:
      return below ? -kInf : kInf;
    default:
      return below ? kInf : -kInf;
  }
}

void Distribution::evaluate(Function function, Column x, const ParameterColumns& parameters,
                            size_t count, double* out) {
  if (function == Function::MeanResidualLife) {
    if (family_.mean_residual_life) return run({{function, out}}, x, parameters, count);
    return integrate_residual_life(*this, x, parameters, count, out);
  }
  if (is_quantile(function)) return evaluate_quantiles(function, x, parameters, count, out);
  if (function >= Function::Lowest) return evaluate_limit(function, parameters, count, out);
  run({{function, out}}, x, parameters, count);
  if (function == Function::LogShare) return;
  mend({function, out}, x, parameters, count);
}

void Distribution::evaluate_limit(Function function, const ParameterColumns& parameters,
                                  size_t count, double* out) {
  const bool is_end = function != Function::LogCumhazAtInfinity;
  if (is_end ? family_.ends != nullptr : family_.log_never_fails != nullptr) {
    const double unused = 0;
    return run({{function, out}}, {&unused, false}, parameters, count);
  }
  const double end = function == Function::Lowest ? family_.lowest : family_.highest;
  std::fill_n(out, count, is_end ? end : kInf);
}

// The targets, but NaN for one that lies among the units that never fail.
Numbers Distribution::reachable_targets(Function function, Column target,
                                        const ParameterColumns& parameters, size_t count) {
  Numbers reachable(count);
  evaluate_limit(Function::LogCumhazAtInfinity, parameters, count, reachable.data());
  for (size_t i = 0; i < count; ++i) {
    const double top = reachable[i];
    const bool is_beyond = function == Function::QuantileAtLogCumhaz
                               ? target[i] >= top
                               : target[i] <= std::log(-log1mexp(-std::exp(top)));
    reachable[i] = is_beyond && top < kInf ? kNaN : target[i];
  }
  return reachable;
}

void Distribution::evaluate_quantiles(Function function, Column wanted,
                                      const ParameterColumns& parameters, size_t count,
                                      double* out) {
  Numbers reachable;
  if (family_.log_never_fails) reachable = reachable_targets(function, wanted, parameters, count);
  const Column target = reachable.empty() ? wanted : Column{reachable.data(), true};
  if (family_.quantile) {
    run({{function, out}}, target, parameters, count);
  } else {
    solve_quantiles(function, target, parameters, count, out);
  }
  for (size_t i = 0; i < reachable.size(); ++i) {
    if (std::isnan(target[i]) && !std::isnan(wanted[i])) out[i] = kInf;
  }
  // A formula gives out where the level overflows, and that is at an end of the support.
  for (size_t i = 0; i < count && family_.quantile; ++i) {
    if (!(std::abs(target[i]) >= kLogOverflow)) continue;
    if (std::isfinite(target[i]) && !std::isnan(out[i])) continue;
    const bool is_top = (target[i] > 0) == (function == Function::QuantileAtLogCumhaz);
    evaluate_limit(is_top ? Function::Highest : Function::Lowest,
                   first_point(columns_from(parameters, i)), 1, out + i);
  }
}

void Distribution::evaluate_hazards(Tail tail, const double* x, const ParameterColumns& parameters,
                                    size_t count, double* log_cumhaz, double* log_hazard) {
  const bool upper = tail == Tail::Upper;
  const Outputs outputs = {{upper ? Function::LogCumhaz : Function::LogReversedCumhaz, log_cumhaz},
                           {upper ? Function::LogHazard : Function::LogReversedHazard, log_hazard}};
  run(outputs, {x, true}, parameters, count);
  for (Output output : outputs) mend(output, {x, true}, parameters, count);
}

// Replaces a curve's values where its formula does not hold.
void Distribution::mend(Output output, Column x, const ParameterColumns& parameters, size_t count) {
  const auto [function, out] = output;
  for (size_t i = 0; i < count; ++i) {
    if (x[i] <= family_.lowest || x[i] >= family_.highest) {
      out[i] = outside_support(function, x[i], columns_from(parameters, i));
    } else if (function <= Function::LogHazard && std::isnan(out[i]) && !std::isnan(x[i])) {
      const ParameterColumns one = first_point(columns_from(parameters, i));
      double lowest = 0;
      evaluate_limit(Function::Lowest, one, 1, &lowest);
      if (x[i] == lowest) {
        out[i] = at_lowest(Function::LogDensity, one);
      } else if (function == Function::LogDensity) {
        out[i] = -kInf;  // An infinite hazard times a survival of zero.
      }
    }
  }
}

}  // namespace ordlife
