#pragma once

#include <variant>

#include <bucklemap/detail/assembly/assembly.hpp>
#include <bucklemap/detail/channel/classical.hpp>
#include <bucklemap/detail/exact/exact.hpp>
#include <bucklemap/detail/overall/overall.hpp>

namespace bucklemap::detail {

/// Every kernel. Naming one here builds it for each instruction set and for CUDA.
using Kernel = std::variant<ClassicalKernel, ExactKernel, AssemblyKernel, OverallKernel>;

}  // namespace bucklemap::detail
