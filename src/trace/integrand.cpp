#include "trace/integrand.h"

namespace ordlife {

Exprs first_inputs(Graph& graph, int count) {
  Exprs inputs(count);
  for (int j = 0; j < count; ++j) inputs[j] = graph.input(j);
  return inputs;
}

Expr relative_derivative(Expr log_g, const Routine::Orders& orders) {
  Expr ratio = log_g.constant(1);
  for (int j : orders) {
    const Expr input = log_g.graph().input(j);
    ratio = derivative(ratio, input) + ratio * derivative(log_g, input);
  }
  return ratio;
}

TracedIntegrand::TracedIntegrand(const LogIntegrand& log_g, int arguments,
                                 const std::vector<Routine::Orders>& derivatives)
    : unit_input_(arguments), values_(derivatives.size()) {
  Graph graph;
  const Expr y = graph.input(0), log_value = log_g(first_inputs(graph, arguments));
  const Machine::Shapes shapes = {Shape::kPoints};
  const Extent capacity{1, kPoints};

  const Expr slope = derivative(log_value, y), curvature = derivative(slope, y);
  const Expr rate = max(abs(slope), sqrt(abs(curvature)));
  const Exprs probe = {log_value, slope, curvature, rate, log_value - log(rate)};
  prober_ = std::make_unique<Machine>(probe, shapes, capacity, false);

  // Where g has vanished, its log may have infinite derivatives.
  const Expr value = exp(log_value - graph.input(unit_input_));
  Exprs outputs = {value};
  for (size_t k = 1; k < derivatives.size(); ++k) {
    const Expr ratio = relative_derivative(log_value, derivatives[k]);
    outputs.push_back(if_negative(-value, value * ratio, y.constant(0)));
  }
  evaluator_ = std::make_unique<Machine>(outputs, shapes, capacity, false);
}

void TracedIntegrand::run(Machine& machine, const Points& at, double direction) const {
  if (machine.uses(0)) {
    std::transform(at.begin(), at.end(), machine.write(0), [=](double u) { return direction * u; });
  }
  for (int j = 1; j < unit_input_; ++j) machine.set(j, (*parameters_)[j - 1]);
  machine.run({1, kPoints});
}

TracedIntegrand::Probes TracedIntegrand::probe(const Points& at, double direction) {
  run(*prober_, at, direction);
  Probes probes;
  for (int i = 0; i < kPoints; ++i) {
    const auto output = [&](size_t k) { return prober_->output(k)[i]; };
    probes[i] = {at[i], output(0), direction * output(1), output(2), output(3), output(4)};
  }
  return probes;
}

const std::vector<TracedIntegrand::Points>& TracedIntegrand::evaluate(const Points& at,
                                                                      double direction,
                                                                      double log_unit) {
  evaluator_->set(unit_input_, log_unit);
  run(*evaluator_, at, direction);
  for (size_t k = 0; k < values_.size(); ++k) {
    const Operand output = evaluator_->output(k);
    for (int i = 0; i < kPoints; ++i) values_[k][i] = output[i];
  }
  return values_;
}

}  // namespace ordlife
