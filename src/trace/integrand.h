// A positive function g(y) on the real line, compiled from its log for one thread.
#pragma once

#include <functional>

#include "trace/machine.h"

namespace ordlife {

// log g. Its arguments are y, then the parameters.
using LogIntegrand = std::function<Expr(const Exprs& arguments)>;

// The graph's first inputs.
Exprs first_inputs(Graph& graph, int count);

// A derivative of g, divided by g.
Expr relative_derivative(Expr log_g, const Routine::Orders& orders);

class TracedIntegrand {
 public:
  // It is always evaluated at this many points.
  static constexpr int kPoints = kPolynomialTerms;
  using Points = Polynomial;

  // What g is like at a point.
  struct Probe {
    double at;
    double log_value;
    double slope;     // of log g
    double curvature;
    double rate;      // g changes by a factor of about e over a distance of 1 / rate
    double log_mass;  // log(g / rate), which in a tail is about the log of its integral
  };
  using Probes = std::array<Probe, kPoints>;

  // `derivatives` are those of g in the parameters that are wanted. The first is g itself.
  TracedIntegrand(const LogIntegrand& log_g, int arguments,
                  const std::vector<Routine::Orders>& derivatives);

  size_t size() const { return values_.size(); }
  // They must last until the next call of this.
  void use(const Numbers& parameters) { parameters_ = &parameters; }

  // These take y as `direction` (1 or -1) times each of `at`.
  Probes probe(const Points& at, double direction);
  // Each derivative, divided by exp(log_unit).
  const std::vector<Points>& evaluate(const Points& at, double direction, double log_unit);

 private:
  void run(Machine& machine, const Points& at, double direction) const;

  int unit_input_;
  std::unique_ptr<Machine> prober_;
  std::unique_ptr<Machine> evaluator_;
  const Numbers* parameters_ = nullptr;
  std::vector<Points> values_;
};

}  // namespace ordlife
