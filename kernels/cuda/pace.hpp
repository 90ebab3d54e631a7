#pragma once

#include <chrono>

#include "kernels/cuda/queue.hpp"

namespace bucklemap::detail {

/// Under a watchdog, a kernel's launches start small and grow for as long as they stay short.
class Pace {
 public:
  explicit Pace(const Queue& queue)
      : queue_(&queue),
        rows_(queue.device().has_watchdog ? queue.device().multiprocessors : SIZE_MAX) {}

  /// Calls `launch(first, count)` for consecutive runs of at most `most` rows.
  template <class Launch>
  void in_launches(std::size_t rows, std::size_t most, const Launch& launch) {
    using namespace std::chrono_literals;
    for (std::size_t first = 0, count = 0; first < rows; first += count) {
      count = std::min({rows - first, most, rows_});
      const auto start = std::chrono::steady_clock::now();
      launch(first, count);
      if (rows_ == SIZE_MAX) continue;
      queue_->wait();
      const auto time = std::chrono::steady_clock::now() - start;
      if (time < 150ms && count == rows_) rows_ *= 2;
      if (time > 500ms) rows_ = std::max<std::size_t>(count / 2, 1);
    }
  }

 private:
  const Queue* queue_;
  std::size_t rows_;
};

}  // namespace bucklemap::detail
