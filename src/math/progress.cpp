#include "math/progress.h"

#include "math/constants.h"

namespace ordlife {

namespace {

thread_local const Progress* innermost = nullptr;

}  // namespace

Progress::Progress(const char* name, size_t steps) : outer_(innermost), name_(name), steps_(steps) {
  innermost = this;
}

Progress::~Progress() { innermost = outer_; }

double Progress::share() const {
  return steps_ == 0 ? kNaN : static_cast<double>(done_.load()) / static_cast<double>(steps_);
}

const Progress* Progress::current() {
  for (const Progress* stage = innermost; stage != nullptr; stage = stage->outer_) {
    if (stage->steps_ > 0) return stage;
  }
  return innermost;
}

}  // namespace ordlife
