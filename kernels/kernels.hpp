#pragma once

#include <variant>

#include <bucklemap/detail/assembly/assembly.hpp>
#include <bucklemap/detail/channel/classical.hpp>
#include <bucklemap/detail/exact/kernels/channel_kernel.hpp>
#include <bucklemap/detail/exact/kernels/curve_kernel.hpp>
#include <bucklemap/detail/exact/kernels/exact.hpp>
#include <bucklemap/detail/exact/kernels/minima_kernel.hpp>
#include <bucklemap/detail/exact/kernels/octave_count_kernel.hpp>
#include <bucklemap/detail/exact/kernels/shape_kernel.hpp>
#include <bucklemap/detail/exact/kernels/station_kernel.hpp>
#include <bucklemap/detail/overall/overall.hpp>

namespace bucklemap::detail {

template <Kernel... Kernels>
using OneOf = std::variant<Kernels...>;

/// Every kernel. Naming one here builds it for each instruction set and for CUDA.
using AnyKernel =
    OneOf<ClassicalKernel, ExactChannelKernel, ExactKernel, CurveKernel<ExactChannelKernel>,
          CurveKernel<ExactKernel>, MinimaKernel, StationKernel, OctaveCountKernel, ShapeKernel,
          AssemblyKernel, OverallKernel>;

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

/// Whether it needs the code for minima, higher roots or the general kernel's gradients. On a GPU
/// that code has by far the largest stack, which the driver sets aside for every thread.
inline bool is_deep_kernel(const AnyKernel& kernel) {
  if (const auto* channel = std::get_if<ExactChannelKernel>(&kernel))
    return !channel->general.wants_root_alone();
  if (const auto* exact = std::get_if<ExactKernel>(&kernel)) return !exact->wants_root_alone();
  return std::holds_alternative<MinimaKernel>(kernel);
}

}  // namespace bucklemap::detail
