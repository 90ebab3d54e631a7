#pragma once

#include <cstdint>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// One parameter's values over the numbered points of a grid.
struct GridAxis {
  const double* values = nullptr;
  std::uint64_t length = 1;
  /// The points from one value to the next.
  std::uint64_t stride = 1;

  BUCKLEMAP_INLINE std::uint64_t index_at(std::uint64_t point) const {
    return length == 1 ? 0 : point / stride % length;
  }
};

/// The points of the whole sweep that a file holds. A shard takes every Nth block, which shares out
/// the cheap and the costly parts of a grid, and holds them end to end.
struct FileOrder {
  std::uint64_t block_points = 1;
  std::uint64_t shard = 0, shards = 1;

  BUCKLEMAP_INLINE std::uint64_t point_at(std::uint64_t place) const {
    return (place / block_points * shards + shard) * block_points + place % block_points;
  }
};

}  // namespace bucklemap::detail
