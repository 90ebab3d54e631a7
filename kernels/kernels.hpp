#pragma once

#include <variant>

#include <bucklemap/detail/channel/classical.hpp>
#include <bucklemap/detail/exact/exact.hpp>

namespace bucklemap::detail {

/// Every kernel. Naming one here builds it for each instruction set and for CUDA.
using Kernel = std::variant<ClassicalKernel, ExactKernel>;

}  // namespace bucklemap::detail
