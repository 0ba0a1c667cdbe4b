#include "design/cost.h"

#include "design/simulator.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// By Welford's updates.
class RunningMean {
 public:
  void add(double value) {
    const double step = value - mean_;
    count_ += 1;
    mean_ += step / count_;
    squares_ += step * (value - mean_);
  }
  SimulatedMean result() const { return {mean_, std::sqrt(squares_ / (count_ - 1) / count_)}; }

 private:
  double count_ = 0, mean_ = 0, squares_ = 0;
};

}  // namespace

DesignCost design_cost(const Sample& design, Population population, size_t reps, Seed seed) {
  Simulator simulator(design, std::move(population));
  RunningMean failures, duration;
  double unfinished = 0;
  for (size_t rep = 0; rep < reps; ++rep) {
    check_interrupt();
    Random random(seed.child(rep));
    double failed = 0, end = -kInf;
    for (const Part& part : simulator.draw(random)) {
      for (size_t i = 0; i < part.units.size; ++i) {
        const double failed_by = part.units.upper_of(i);
        if (failed_by < kInf) ++failed;
        end = std::max(end, failed_by < kInf ? failed_by : part.units.lower[i]);
      }
    }
    failures.add(failed);
    if (end == kInf) {
      ++unfinished;
    } else {
      duration.add(end);
    }
  }
  return {failures.result(), unfinished > 0 ? SimulatedMean{kInf, kNaN} : duration.result(),
          unfinished / static_cast<double>(reps)};
}

}  // namespace ordlife
