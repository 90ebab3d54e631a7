#pragma once

#include <cstdint>

#include "kernels/cuda/check.hpp"

namespace bucklemap::detail {

template <class Work>
__global__ void each_index(std::uint32_t count, const __grid_constant__ Work work) {
  const std::uint32_t index = blockIdx.x * blockDim.x + threadIdx.x;
  if (index < count) work(index);
}

/// Queues `work(index)` for each index below `count`, which is not 0.
template <class Work>
void queue_each(std::size_t count, const Work& work, cudaStream_t stream) {
  constexpr unsigned block = 128;
  each_index<<<(count + block - 1) / block, block, 0, stream>>>(count, work);
  check_launches();
}

}  // namespace bucklemap::detail
