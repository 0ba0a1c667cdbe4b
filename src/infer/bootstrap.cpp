#include "infer/bootstrap.h"

#include <algorithm>

#include "design/simulator.h"
#include "math/error.h"
#include "math/progress.h"
#include "math/threads.h"
#include "trace/lanes.h"

namespace ordlife {
namespace {

using Visit = std::function<void(const Redraw&)>;

// A larger sample fills the vector lanes with its own rows.
bool is_small(const Sample& sample) {
  constexpr size_t kMostRows = 200;
  size_t rows = 0;
  for (const Part& part : sample) rows += part.units.size;
  return rows <= kMostRows;
}

Population tabulated(Population population) {
  population.tabulate_quantiles();
  return population;
}

class Worker {
 public:
  Worker(const Model& model, const Sample& sample, const Vector& link,
         const MakeEstimator& make_estimator, int thread)
      : distribution_(model.row_family(), Scale::Link),
        simulator_(sample, tabulated(model.population(distribution_, link))),
        estimator_(make_estimator()),
        thread_(thread) {}

  // Up to kLanes redraws. The small ones wait, and are refitted together.
  void redraw(Seed seed, size_t first, size_t end, const Visit& visit) {
    int waiting = 0;
    for (size_t index = first; index < end; ++index) {
      Random random(seed.child(index));
      const Sample& drawn = simulator_.draw(random);
      if (is_small(drawn)) {
        samples_[waiting] = drawn;
        indices_[waiting] = index;
        ++waiting;
      } else {
        std::optional<Estimate> none;
        finish(index, drawn, none, visit);
      }
    }
    estimator_->try_together(samples_.data(), waiting, estimates_.data());
    for (int i = 0; i < waiting; ++i) finish(indices_[i], samples_[i], estimates_[i], visit);
  }

 private:
  void finish(size_t index, const Sample& drawn, std::optional<Estimate>& estimate,
              const Visit& visit) {
    try {
      if (!estimate) estimate = estimator_->estimate(drawn);
    } catch (const Error&) {
      estimate.reset();
    }
    visit({index, thread_, drawn, distribution_, estimate ? &*estimate : nullptr});
  }

  Distribution distribution_;
  Simulator simulator_;
  std::unique_ptr<PointEstimator> estimator_;
  int thread_;
  std::array<Sample, kLanes> samples_;
  std::array<size_t, kLanes> indices_{};
  std::array<std::optional<Estimate>, kLanes> estimates_;
};

}  // namespace

void bootstrap(const Model& model, const Sample& sample, const Vector& link,
               const MakeEstimator& make_estimator, const BootstrapPlan& plan, const Visit& visit) {
  constexpr size_t kTask = kLanes;
  std::vector<std::unique_ptr<Worker>> workers(plan.threads);
  const size_t tasks = (plan.reps + kTask - 1) / kTask;
  Progress progress("Refitting", tasks);
  parallel_for(tasks, plan.threads, [&](size_t task, int thread) {
    if (!workers[thread])
      workers[thread] = std::make_unique<Worker>(model, sample, link, make_estimator, thread);
    workers[thread]->redraw(plan.seed, task * kTask, std::min(plan.reps, (task + 1) * kTask),
                            visit);
    progress.advance();
  });
}

}  // namespace ordlife
