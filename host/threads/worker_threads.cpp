#include "host/threads/worker_threads.hpp"

#include <chrono>
#include <future>
#include <vector>
#include "host/text/precondition.hpp"

namespace bucklemap::detail {

bool run_on_threads(int count, const ThreadTask& task, const std::function<bool()>& tick) {
  precondition(count >= 0 && task && tick, "threads have a task");
  std::atomic<bool> stop = false;
  const auto guarded = [&](int index) {
    try {
      task(index, stop);
    } catch (...) {
      stop = true;
      throw;
    }
  };
  // Destroying a future waits for its thread.
  std::vector<std::future<void>> threads;
  bool wanted = true;
  try {
    for (int i = 0; i < count; ++i) threads.push_back(std::async(std::launch::async, guarded, i));
    for (std::future<void>& thread : threads) {
      while (thread.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
        wanted = wanted && tick();
        if (!wanted) stop = true;
      }
      thread.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
  return wanted;
}

}  // namespace bucklemap::detail
