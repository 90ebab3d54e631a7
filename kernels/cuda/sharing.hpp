#pragma once

// A device traces the curves of a launch's own sections, just before that launch.

#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/memory_parts.hpp"

namespace bucklemap::detail {

/// Tells which of a launch's `count` sections each of its rows has.
struct RowSections {
  std::size_t count = 0;
  /// If there is a list on the device, it has each row's.
  const std::uint32_t* listed = nullptr;
  /// Otherwise the rows are the points of a grid, from its place `first` on.
  LengthAxis axis = {};
  FileOrder order = {};
  std::uint64_t first = 0, first_section = 0;

  static RowSections of_grid(const LengthAxis& axis, const FileOrder& order, std::uint64_t first,
                             std::size_t rows) {
    const auto block_of = [&](std::uint64_t place) {
      return axis.section_of(order.point_at(place)) / axis.stride;
    };
    const std::uint64_t blocks = block_of(first + rows - 1) - block_of(first) + 1;
    return {blocks * axis.stride, nullptr, axis, order, first, block_of(first) * axis.stride};
  }

  BUCKLEMAP_INLINE std::uint64_t of(std::uint32_t row) const {
    return listed != nullptr ? listed[row]
                             : axis.section_of(order.point_at(first + row)) - first_section;
  }
};

/// A row of a launch that shares curves needs so many more bytes of the device's memory.
std::size_t sharing_bytes(const AnyKernel& kernel);
/// What aligning wastes on those.
inline constexpr std::size_t sharing_slack = 4 * MemoryParts::alignment;

/// Where it would save time, this queues the tracing of the curves, and gives them to `tile`, whose
/// inputs are queued already. They are kept in `memory`, and traced in the tile's scratch space.
void queue_sharing(const Queue& queue, const AnyKernel& kernel, int team,
                   const RowSections& sections, MemoryParts memory, TileView& tile);

}  // namespace bucklemap::detail
