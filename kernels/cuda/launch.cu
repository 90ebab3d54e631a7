// All the code that runs on a GPU is compiled here.

#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/thread_scratch.hpp"

namespace bucklemap::detail {
namespace {

__device__ unsigned thread_number() { return blockIdx.x * blockDim.x + threadIdx.x; }

unsigned block_count(const TileView& tile, const Spread& spread) {
  return (tile.rows * spread.team + spread.block - 1) / spread.block;
}

template <Kernel Chosen>
__global__ void __launch_bounds__(128, 1)
    solve_rows(const __grid_constant__ Chosen kernel, const TileView tile, int team) {
  if (thread_number() < tile.rows * team) solve_as_thread(kernel, tile, team, thread_number());
}

__global__ void lay_out_rows(const __grid_constant__ ChannelSweep sweep, double* inputs,
                             const TileView tile) {
  if (thread_number() < tile.rows) sweep.lay_out(thread_number(), inputs, tile.stride);
}

__global__ void pack_rows(const __grid_constant__ ChannelSweep sweep, const TileView tile) {
  if (thread_number() < tile.rows) sweep.pack(thread_number(), tile.outputs, tile.stride);
}

}  // namespace

void queue_kernel(const AnyKernel& kernel, const TileView& tile, const Spread& spread) {
  const auto queue = [&](const auto& chosen) {
    solve_rows<<<block_count(tile, spread), spread.block, 0, spread.stream>>>(chosen, tile,
                                                                              spread.team);
  };
  std::visit(queue, kernel);
}

void queue_lay_out(const ChannelSweep& sweep, double* inputs, const TileView& tile,
                   const Spread& spread) {
  lay_out_rows<<<block_count(tile, spread), spread.block, 0, spread.stream>>>(sweep, inputs, tile);
}

void queue_packing(const ChannelSweep& sweep, const TileView& tile, const Spread& spread) {
  pack_rows<<<block_count(tile, spread), spread.block, 0, spread.stream>>>(sweep, tile);
}

}  // namespace bucklemap::detail
