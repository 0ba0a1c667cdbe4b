// Working objects, such as compiled programs, for an owner that threads share. Each is lent to one
// thread at a time.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace ordlife {

template <class T>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<T>()> make) : make_(std::move(make)) {}

  // Calls `work` with an idle object, or else with a new one.
  template <class Work>
  void lend(Work&& work) const {
    std::unique_ptr<T> object = take();
    work(*object);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(object));
  }

 private:
  std::unique_ptr<T> take() const {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return make_();
    std::unique_ptr<T> object = std::move(idle_.back());
    idle_.pop_back();
    return object;
  }

  std::function<std::unique_ptr<T>()> make_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<T>> idle_;
};

}  // namespace ordlife
