#pragma once

#include <atomic>

#include "host/grid/grid.hpp"
#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// Remembers the roots that do not change along one axis of a grid, so that each is found once. A
/// recalled root has the bits that the kernel would give, so results do not depend on what is here.
/// Safe from several threads at once.
class SharedRoots {
 public:
  /// Fixed, so that memory does not grow with the grid. Points past it are solved every time.
  static constexpr std::uint64_t capacity = 1U << 19U;

  SharedRoots(const Sharing& sharing, const Grid& grid);

  void recall(const Tile& points, std::size_t first_row, TileWork& tile) const;
  void remember(const Tile& points, std::size_t first_row, const TileWork& tile) const;

 private:
  /// Calls `visit(row, slot)` for each point that has a slot.
  template <class Visit>
  void for_each_slot(const Tile& points, const Visit& visit) const;

  Sharing sharing_;
  /// The points from one value of the axis to the next, and the axis's length.
  std::uint64_t stride_;
  std::uint64_t length_;
  mutable std::vector<std::atomic<double>> roots_;
  /// 0 until the root is known.
  mutable std::vector<std::atomic<std::int32_t>> half_waves_;
};

}  // namespace bucklemap::detail
