// How far a long computation has come, for the host to show.
#pragma once

#include <atomic>
#include <cstddef>

namespace ordlife {

// A stage of the work, which lasts as long as this object does. Stages nest, and a thread's
// innermost of known length is the one shown. Any thread may advance it.
class Progress {
 public:
  // `name` is a literal. With no `steps`, the stage's length is unknown.
  explicit Progress(const char* name, std::size_t steps = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(std::size_t steps = 1) { done_.fetch_add(steps, std::memory_order_relaxed); }

  const char* name() const { return name_; }
  // NaN if the length is unknown.
  double share() const;
  // The stage of this thread to show, or null.
  static const Progress* current();

 private:
  const Progress* outer_;
  const char* name_;
  std::size_t steps_;
  std::atomic<std::size_t> done_{0};
};

}  // namespace ordlife
