#include "host/threads/worker_threads.hpp"

#include <chrono>
#include <future>
#include <vector>
#include "host/text/precondition.hpp"

namespace bucklemap::detail {

bool run_on_threads(int count, const ThreadTask& task, const std::function<bool()>& tick) {
  return run_on_threads([count] { return count; }, task, tick);
}

bool run_on_threads(const std::function<int()>& count, const ThreadTask& task,
                    const std::function<bool()>& tick) {
  precondition(count() >= 0 && task && tick, "threads have a task");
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
  const auto start_missing = [&] {
    for (auto i = static_cast<int>(threads.size()); i < count(); ++i)
      threads.push_back(std::async(std::launch::async, guarded, i));
  };
  try {
    start_missing();
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows
    for (std::size_t i = 0; i < threads.size(); ++i) {
      while (threads[i].wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
        wanted = wanted && tick();
        if (!wanted) stop = true;
        if (!stop) start_missing();
      }
      threads[i].get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
  return wanted;
}

}  // namespace bucklemap::detail
