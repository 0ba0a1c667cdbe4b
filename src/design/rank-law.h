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
    if (!judged_) judged_ = compile();
    const std::array<double, 4> inputs = {log_cumhaz, r, m, rho};
    for (int i = 0; i < 4; ++i) judged_->set(i, inputs[i]);
    judged_->run({});
    return std::min(0.0, judged_->output(0).data[0]);
  }

 private:
  static std::unique_ptr<Machine> compile() {
    Graph graph;
    const Expr result = log_judged_survival(tails_from_log_cumhaz(graph.input(0)), graph.input(1),
                                            graph.input(2), graph.input(3));
    return std::make_unique<Machine>(Exprs{result}, Machine::Shapes{}, Extent{}, false);
  }

  std::unique_ptr<Machine> judged_;
};

}  // namespace ordlife
