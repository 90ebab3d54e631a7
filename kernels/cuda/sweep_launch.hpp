#pragma once

#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/queue.hpp"

namespace bucklemap::detail {

/// A launch needs so many bytes of the device's memory, and of the staging memory.
struct Footprint {
  std::size_t bytes_per_row, staged_per_row;
  /// Of each, whatever the rows.
  std::size_t fixed;
};

/// `scratch` is how many doubles the kernel needs for a row.
Footprint footprint_of(const WholeSweep& sweep, std::size_t scratch);

/// Lays out, solves and packs some of a tile's rows, and waits for their bytes.
void launch_sweep(const Queue& queue, const WholeSweep& sweep, std::size_t first, std::size_t count,
                  int team);

}  // namespace bucklemap::detail
