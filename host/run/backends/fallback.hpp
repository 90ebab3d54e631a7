#pragma once

#include <functional>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// The GPU until it has a fault, and from then on the CPU, which gives the same bits. `on_fault` is
/// told of the first. With no `cpu` it is told of each, and must throw.
std::unique_ptr<Backend> with_fallback(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu,
                                       std::function<void(const GpuFault&)> on_fault);

}  // namespace bucklemap::detail
