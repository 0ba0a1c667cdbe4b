#include "family/traced-quantile.h"

#include "family/composition.h"
#include "family/distribution.h"

namespace ordlife {
namespace {

// Its arguments are the log cumulative hazard and the links. It claims to have no derivatives.
class RootFinder : public Routine::Worker {
 public:
  RootFinder(Family family, Routine::Errand errand)
      : Worker(std::move(errand)),
        family_(std::move(family)),
        distribution_(family_, Scale::Link) {}

 private:
  void answer(int count) override {
    const auto argument = [&](int i) {
      return Column{errand().arguments[i].data, errand().arguments[i].stride != 0};
    };
    ParameterColumns links{};
    for (int j = 0; j < family_.size(); ++j) links[j] = argument(j + 1);
    for (size_t i = 0; i < errand().requests.size(); ++i) {
      double* out = errand().answers[i];
      if (errand().requests[i].orders.empty()) {
        distribution_.evaluate(Function::QuantileAtLogCumhaz, argument(0), links, count, out);
      } else {
        std::fill_n(out, count, 0.0);
      }
    }
  }

  Family family_;  // A Machine outlives the routine.
  Distribution distribution_;
};

class QuantileRoutine : public Routine {
 public:
  explicit QuantileRoutine(Family family) : family_(std::move(family)) {}

  std::unique_ptr<Worker> worker_for(Errand errand) const override {
    return std::make_unique<RootFinder>(family_, std::move(errand));
  }

 private:
  Family family_;
};

}  // namespace

// Without a formula the root is found numerically, and enters the graph as a constant. A step of
// Newton's method from there changes no value, but each one makes one more derivative exact.
Expr traced_quantile(const Family& family, Expr log_cumhaz) {
  Graph& graph = log_cumhaz.graph();
  const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
  if (family.quantile) return family.quantile(tails_from_log_cumhaz(log_cumhaz), parameters);

  Exprs arguments = {log_cumhaz};
  for (int j = 0; j < family.size(); ++j) arguments.push_back(graph.input(j));
  const Expr root = graph.call(std::make_shared<QuantileRoutine>(family), 0, arguments);
  const Curves at = curves_at(family, root, parameters);
  const Expr inverse_slope = exp(at.log_cumhaz - at.log_hazard);
  const Expr closer = root - (at.log_cumhaz - log_cumhaz) * inverse_slope;
  return closer - (curves_at(family, closer, parameters).log_cumhaz - log_cumhaz) * inverse_slope;
}

}  // namespace ordlife
