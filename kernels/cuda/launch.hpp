#pragma once

#include <cuda_runtime_api.h>

#include "kernels/channel_sweep.hpp"
#include "kernels/kernels.hpp"
#include "kernels/tile_view.hpp"

namespace bucklemap::detail {

/// How a launch's threads are arranged.
struct Spread {
  /// The threads that solve one row together.
  int team;
  unsigned block;
  cudaStream_t stream;
};

// Each of these only queues its work. Every pointer is to the device's memory.

void queue_kernel(const AnyKernel& kernel, const TileView& tile, const Spread& spread);
void queue_lay_out(const ChannelSweep& sweep, double* inputs, const TileView& tile,
                   const Spread& spread);
void queue_packing(const ChannelSweep& sweep, const TileView& tile, const Spread& spread);

}  // namespace bucklemap::detail
