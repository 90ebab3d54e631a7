#pragma once

#include <variant>

#include <bucklemap/detail/assembly/assembly.hpp>
#include <bucklemap/detail/channel/classical.hpp>
#include <bucklemap/detail/exact/kernels/exact.hpp>
#include <bucklemap/detail/exact/kernels/minima_kernel.hpp>
#include <bucklemap/detail/exact/kernels/shape_kernel.hpp>
#include <bucklemap/detail/overall/overall.hpp>

namespace bucklemap::detail {

template <Kernel... Kernels>
using OneOf = std::variant<Kernels...>;

/// Every kernel. Naming one here builds it for each instruction set and for CUDA.
using AnyKernel =
    OneOf<ClassicalKernel, ExactKernel, MinimaKernel, ShapeKernel, AssemblyKernel, OverallKernel>;

/// How many columns and scratch values a point takes.
struct KernelSizes {
  std::size_t inputs, outputs, scratch;
};

inline KernelSizes sizes_of(const AnyKernel& kernel) {
  return std::visit(
      [](const auto& chosen) {
        return KernelSizes{static_cast<std::size_t>(chosen.input_count()),
                           static_cast<std::size_t>(chosen.output_count()),
                           static_cast<std::size_t>(chosen.scratch_count())};
      },
      kernel);
}

}  // namespace bucklemap::detail
