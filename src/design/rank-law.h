#pragma once

#include <memory>

#include "design/ranking.h"
#include "trace/machine.h"

namespace ordlife {

// The distribution of the unit judged r-th of m, at a point given by its log cumulative hazard.
// It is the same for every family.
class RankLaw {
 public:
  double log_survival(double log_cumhaz, double r, double m, double rho) {
    const double cumhaz = std::exp(log_cumhaz);
    if (!std::isfinite(log_cumhaz) || m == 1 || rho == 0) return -cumhaz;
    if (rho == 1) return log_rank_survival(log1mexp(-cumhaz) + cumhaz, r, m);
    return std::min(0.0, run(survival_, log_judged_survival, {log_cumhaz, r, m, rho}));
  }

  // Its density over that of an unranked unit.
  double log_density_ratio(double log_cumhaz, double r, double m, double rho) {
    if (m == 1) return 0;
    return log_rank_constant(r, m) + run(density_, log_judged_rank, {log_cumhaz, r, m, rho});
  }

 private:
  static double run(std::unique_ptr<Machine>& machine,
                    Expr (*formula)(const Tails&, Expr, Expr, Expr),
                    const std::array<double, 4>& inputs) {
    if (!machine) {
      Graph graph;
      const Expr result = formula(tails_from_log_cumhaz(graph.input(0)), graph.input(1),
                                  graph.input(2), graph.input(3));
      machine = std::make_unique<Machine>(Exprs{result}, Machine::Shapes{}, Extent{}, false);
    }
    for (int i = 0; i < 4; ++i) machine->set(i, inputs[i]);
    machine->run({});
    return machine->output(0).data[0];
  }

  std::unique_ptr<Machine> survival_, density_;
};

}  // namespace ordlife
