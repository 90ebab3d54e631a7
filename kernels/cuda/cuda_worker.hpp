#pragma once

#include "kernels/cuda/queue.hpp"

namespace bucklemap::detail {

/// While one worker waits for its queue, the others of its device copy, lay out and write.
std::unique_ptr<Worker> make_cuda_worker(std::shared_ptr<Queue> queue);

}  // namespace bucklemap::detail
