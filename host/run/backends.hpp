#pragma once

#include <bucklemap/compute.hpp>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// Refuses one that this machine lacks. A GPU must first pass the short self-test.
std::unique_ptr<Backend> choose_backend(const Compute& compute, int only_gpu = -1);

/// Every instruction set, then CUDA if there is a GPU.
std::vector<std::unique_ptr<Backend>> available_backends();

}  // namespace bucklemap::detail
