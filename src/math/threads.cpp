#include "math/threads.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <vector>

namespace ordlife {
namespace {

struct Cancelled {};

thread_local void (*host_check)() = nullptr;
thread_local const std::atomic<bool>* stop_requested = nullptr;

void check_host() {
  using Clock = std::chrono::steady_clock;
  thread_local Clock::time_point last;
  if (Clock::now() - last < std::chrono::milliseconds(20)) return;
  host_check();
  // The pause starts now, so that the work goes on however slow the check was.
  last = Clock::now();
}

}  // namespace

void set_interrupt_check(void (*check)()) { host_check = check; }

void check_interrupt() {
  if (host_check != nullptr) check_host();
  if (stop_requested != nullptr && stop_requested->load()) throw Cancelled();
}

void parallel_for(std::size_t tasks, int threads,
                  const std::function<void(std::size_t, int)>& work) {
  std::atomic<std::size_t> next{0};
  const auto drain = [&](int worker) {
    for (std::size_t task = next++; task < tasks; task = next++) {
      check_interrupt();
      work(task, worker);
    }
  };
  const int workers = static_cast<int>(std::min<std::size_t>(tasks, threads));
  if (workers <= 1) return drain(0);

  std::atomic<bool> stop{false};
  const auto run_worker = [&](int worker) {
    stop_requested = &stop;
    try {
      drain(worker);
    } catch (const Cancelled&) {
      // Whoever asked for the stop holds the exception that matters.
    } catch (...) {
      stop = true;
      throw;
    }
  };
  std::vector<std::future<void>> running;  // Their destructors wait for the threads.
  running.reserve(workers);
  try {
    for (int worker = 0; worker < workers; ++worker) {
      running.push_back(std::async(std::launch::async, run_worker, worker));
    }
    for (std::future<void>& worker : running) {
      while (worker.wait_for(std::chrono::milliseconds(25)) != std::future_status::ready) {
        check_interrupt();
      }
      worker.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

}  // namespace ordlife
