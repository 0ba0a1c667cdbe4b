// Threads and interrupts. Threads live for one loop only, so a forked process can start its own.
#pragma once

#include <cstddef>
#include <functional>

namespace ordlife {

// The host's check for an interrupt. It throws to stop the work, and only the thread that
// installed it ever calls it.
void set_interrupt_check(void (*check)());

// Long loops call this now and then, on any thread.
void check_interrupt();

// Runs work(task, worker) for each task below `tasks`, with worker below `threads`. The first
// exception stops the loop, and is thrown again on the calling thread.
void parallel_for(std::size_t tasks, int threads,
                  const std::function<void(std::size_t, int)>& work);

}  // namespace ordlife
