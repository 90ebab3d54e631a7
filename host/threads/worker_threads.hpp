#pragma once

#include <atomic>
#include <functional>

namespace bucklemap::detail {

/// One thread's work. It should return soon after `stop` turns true.
using ThreadTask = std::function<void(int index, const std::atomic<bool>& stop)>;

/// Runs `task` on `count` threads. Meanwhile the calling thread runs `tick` ten times a second, and
/// stops them if it returns false; so does this function then. Rethrows the first exception.
bool run_on_threads(int count, const ThreadTask& task, const std::function<bool()>& tick);

/// This form starts more threads whenever `count` has grown.
bool run_on_threads(const std::function<int()>& count, const ThreadTask& task,
                    const std::function<bool()>& tick);

}  // namespace bucklemap::detail
