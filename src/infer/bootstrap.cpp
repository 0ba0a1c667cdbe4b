#include "infer/bootstrap.h"

#include <algorithm>

#include "design/simulator.h"
#include "math/error.h"
#include "math/threads.h"

namespace ordlife {

void bootstrap(const Model& model, const Sample& sample, const Vector& link,
               const MakeEstimator& make_estimator, const BootstrapPlan& plan,
               const std::function<void(const Redraw&)>& visit) {
  struct Worker {
    Worker(const Model& model, const Sample& sample, const Vector& link,
           const MakeEstimator& make_estimator)
        : distribution(model.row_family(), Scale::Link),
          simulator(sample, model.population(distribution, link)),
          estimator(make_estimator()) {}

    Distribution distribution;
    Simulator simulator;
    std::unique_ptr<PointEstimator> estimator;
  };

  constexpr size_t kTask = 32;
  std::vector<std::unique_ptr<Worker>> workers(plan.threads);
  parallel_for((plan.reps + kTask - 1) / kTask, plan.threads, [&](size_t task, int thread) {
    if (!workers[thread])
      workers[thread] = std::make_unique<Worker>(model, sample, link, make_estimator);
    Worker& worker = *workers[thread];
    for (size_t i = task * kTask; i < std::min(plan.reps, (task + 1) * kTask); ++i) {
      Random random(plan.seed.child(i));
      const Sample& drawn = worker.simulator.draw(random);
      std::optional<Estimate> estimate;
      try {
        estimate = worker.estimator->estimate(drawn);
      } catch (const Error&) {
        estimate.reset();
      }
      visit({i, thread, drawn, worker.distribution, estimate ? &*estimate : nullptr});
    }
  });
}

}  // namespace ordlife
