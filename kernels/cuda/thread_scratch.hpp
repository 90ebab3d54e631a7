#pragma once

#include <bucklemap/detail/exact/condensation/team.hpp>
#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/fused_double.hpp>

#include "kernels/tile_view.hpp"

namespace bucklemap::detail {

/// A GPU thread's scratch space, in which neighbouring threads use neighbouring addresses.
struct StridedScratch {
  using Real = FusedDouble;
  double* first;
  int stride;

  BUCKLEMAP_INLINE double& at(int index) const {
    double* const place = first + static_cast<std::ptrdiff_t>(index) * stride;
#ifdef __CUDA_ARCH__
    // So a write here cannot change what is on the stack.
    __builtin_assume(__isGlobal(place));
#endif
    return *place;
  }
  BUCKLEMAP_INLINE Real read(int index) const { return at(index); }
  BUCKLEMAP_INLINE void write(int index, const Real& value) const { at(index) = value.value; }
};

/// This is the scratch space for a thread of a team, which is a power of two of a warp's lanes. Its
/// mailbox lies just before its scratch space.
struct TeamScratch : StridedScratch {
  int size;

  BUCKLEMAP_INLINE int team_size() const { return size; }
  BUCKLEMAP_INLINE int member() const { return lane() & (size - 1); }
  BUCKLEMAP_INLINE StridedScratch mailbox(int other) const {
    return {&at(-mailbox_size) + (other - member()), stride};
  }
  BUCKLEMAP_INLINE void meet() const {
#ifdef __CUDA_ARCH__
    __syncwarp(~0U >> (32 - size) << (lane() - member()));
#endif
  }

 private:
  BUCKLEMAP_INLINE static int lane() {
#ifdef __CUDA_ARCH__
    return static_cast<int>(threadIdx.x % 32);
#else
    return 0;
#endif
  }
};

/// What one thread does. Each row has `team` of them, which all write the same outputs. The scratch
/// space has `mailbox_size` more columns than the kernel asks for, each `team` times the stride.
template <Kernel Chosen>
BUCKLEMAP_INLINE void solve_as_thread(const Chosen& kernel, const TileView& tile, int team,
                                      unsigned thread) {
  const int stride = static_cast<int>(tile.stride) * team;
  double* const first = tile.scratch + static_cast<std::ptrdiff_t>(mailbox_size) * stride + thread;
  TilePoint<TeamScratch> point{tile, thread / team, {{first, stride}, team}};
  kernel(point);
}

}  // namespace bucklemap::detail
