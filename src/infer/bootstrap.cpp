#include "infer/bootstrap.h"

#include <optional>

#include "design/simulator.h"
#include "math/error.h"
#include "math/threads.h"

namespace ordlife {

void bootstrap(const Model& model, const Sample& sample, const Vector& link,
               const BootstrapPlan& plan, const std::function<void(const Redraw&)>& visit) {
  struct Worker {
    Worker(const Model& model, const Sample& sample, const Vector& link)
        : simulator(sample, *model.family, link), objective(model, Goal::Likelihood) {}
    Simulator simulator;
    ModelObjective objective;
    Rows rows;
  };
  constexpr size_t kTask = 32;
  std::vector<std::unique_ptr<Worker>> workers(plan.threads);
  parallel_for((plan.reps + kTask - 1) / kTask, plan.threads, [&](size_t task, int thread) {
    if (!workers[thread]) workers[thread] = std::make_unique<Worker>(model, sample, link);
    auto& [simulator, objective, rows] = *workers[thread];
    for (size_t i = task * kTask; i < std::min(plan.reps, (task + 1) * kTask); ++i) {
      Random random(plan.seed.child(i));
      const Sample& drawn = simulator.draw(random);
      std::optional<Mle> fit;
      try {
        if (has_one_peak(model)) {
          rows.compile(drawn, *model.family);
        } else {
          rows = Rows(drawn, *model.family);  // in order, so that the starts are a single fit's
        }
        objective.observe(rows);
        if (model.size() > 0) fit.emplace(objective, find_highest(objective, &link, kQuickPeak));
      } catch (const Error&) {
        fit.reset();
      }
      visit({i, thread, drawn, objective, fit ? &*fit : nullptr});
    }
  });
}

}  // namespace ordlife
