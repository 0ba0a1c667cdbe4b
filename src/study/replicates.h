// Replicates of one truth and one design, seen by every estimator.
#pragma once

#include <optional>
#include <vector>

#include "infer/method.h"
#include "infer/question.h"
#include "study/truth.h"
#include "study/warnings.h"

namespace ordlife {

// Where each replicate's random numbers come from. Saved studies rely on these paths.
class Streams {
 public:
  // The seed, then the numbers of the truth and the design.
  explicit Streams(const Numbers& path) {
    for (double step : path) root_ = root_.child(whole(step));
  }

  Random sample(size_t replicate) const { return Random(root_.child(replicate).child(0)); }
  Random future(size_t replicate, const Future& value) const {
    return Random(
        root_.child(replicate).child(1).child(whole(value.rank)).child(whole(value.size)));
  }
  Seed method(size_t replicate, size_t estimator) const {
    return root_.child(replicate).child(2 + estimator);
  }

 private:
  static std::uint64_t whole(double x) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(x));
  }

  Seed root_{0};
};

struct Estimator {
  std::shared_ptr<const Model> model;
  Method method;
  std::vector<Question> questions;
  // One of each a question. A future value has no truth, but is drawn at a place of the true model.
  Numbers truths;
  std::vector<std::optional<Place>> true_places;
  // What it takes each part's scheme to be. It may assume another ranking than the design's.
  std::vector<std::shared_ptr<const Scheme>> schemes;
};

struct Scenario {
  Truth truth;
  Sample design;
  Streams streams;
  std::vector<Estimator> estimators;

  size_t questions() const;
};

// One question's result in one replicate. R reads these as seven doubles.
struct Outcome {
  double estimate, lower, upper, truth;
  double estimate_cause, interval_cause;
  double failed_refits;
};

// Replicates run in groups that start at multiples of this, whatever the chunks and threads.
inline constexpr size_t kGroup = kLanes;

// Fills `out` with the questions of each replicate in turn, and `reports` with its estimators.
// `first` is a multiple of kGroup.
void run_replicates(const Scenario& scenario, size_t first, size_t count, int threads, Outcome* out,
                    FitReport* reports);

}  // namespace ordlife
