#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>

#include "kernels/shared_curves.hpp"

namespace bucklemap::detail {

/// Keeps the curves of a job's latest sections, for all of the CPU's threads. A curve is traced by
/// the first thread to claim it, and no thread ever waits for another.
class CurveStore {
 public:
  /// The curves of consecutive sections, side by side as `TileView` has them.
  struct Page {
    static constexpr std::size_t sections = 64;
    static constexpr std::size_t curve_values =
        std::size_t{CurveLayout::entries} * CurveLayout::octaves;
    enum class State : std::uint8_t { absent, claimed, ready };

    /// A page is large, so a section's values are left unset until it is ready.
    alignas(64) std::array<double, curve_values * sections> values;
    std::array<std::atomic<State>, sections> states;
  };

  /// No job shares curves if more sections than this lie between two lengths of one. It bounds the
  /// memory, at about 2 kB for each.
  static constexpr std::uint64_t widest_stride = 1U << 13U;

  /// `stride` is as in `LengthAxis`.
  explicit CurveStore(std::uint64_t stride)
      : most_pages_((stride + spare_sections) / Page::sections) {}

  /// Returns a page, which is new if it was not kept. The earliest one then makes room.
  std::shared_ptr<Page> page(std::uint64_t number) {
    const std::scoped_lock lock(mutex_);
    if (const auto kept = pages_.find(number); kept != pages_.end()) return kept->second;
    std::shared_ptr<Page> fresh;
    if (pages_.size() >= most_pages_) fresh = std::move(pages_.extract(pages_.begin()).mapped());
    // A page that no thread holds is used again, since freeing it would fragment the heap.
    if (fresh.use_count() == 1) {
      std::atomic_thread_fence(std::memory_order_acquire);
      for (std::atomic<Page::State>& state : fresh->states) state = Page::State::absent;
    } else {
      fresh = std::make_shared_for_overwrite<Page>();
    }
    return pages_[number] = std::move(fresh);
  }

 private:
  /// These are for the threads that are still on earlier sections.
  static constexpr std::uint64_t spare_sections = 1024;

  std::size_t most_pages_;
  std::mutex mutex_;
  std::map<std::uint64_t, std::shared_ptr<Page>> pages_;
};

/// Tells which rows of a tile have the same section.
struct TileSections {
  /// Each row has its section's number in the job.
  std::span<const std::uint64_t> numbers;
  /// Each row has its length, in any measure, and the job's lengths have this range in it.
  std::span<const double> lengths;
  Interval range;
  CurveStore& store;
};

}  // namespace bucklemap::detail
