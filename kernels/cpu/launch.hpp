#pragma once

#include <bucklemap/detail/numeric/skew_pencil.hpp>

#include "kernels/kernels.hpp"
#include "kernels/tile_view.hpp"

namespace bucklemap::detail {

/// A CPU runs every kernel that a GPU does, and one that borrows the host's memory.
using CpuKernel = std::variant<AnyKernel, SkewPencilKernel>;

using Launcher = void(const CpuKernel& kernel, const TileView& tile);

// Unmangled, so that the build can name them when it hides everything else.
extern "C" {
Launcher bucklemap_launch_scalar;
Launcher bucklemap_launch_sse2;
Launcher bucklemap_launch_avx2;
Launcher bucklemap_launch_avx512;
Launcher bucklemap_launch_neon;
}

}  // namespace bucklemap::detail
