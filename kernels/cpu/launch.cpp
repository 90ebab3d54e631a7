// Compiled once for each instruction set. BUCKLEMAP_LAUNCH names the entry point, and is the only
// symbol that the build leaves visible; BUCKLEMAP_ARCH is xsimd's name for the set.

#include "kernels/cpu/launch.hpp"

#ifdef BUCKLEMAP_ARCH
#include "kernels/cpu/pack.hpp"
#include "kernels/cpu/pack_pair.hpp"
#endif

namespace bucklemap::detail {
namespace {

template <class Chosen>
BUCKLEMAP_OUTLINE void launch(const Chosen& kernel, const TileView& tile) {
#ifdef BUCKLEMAP_ARCH
  using Single = Pack<BUCKLEMAP_ARCH>;
  // On 128-bit registers a pair of packs is not worth its time in the build.
  constexpr bool is_small = std::is_same_v<Chosen, ClassicalKernel> ||
                            std::is_same_v<Chosen, ExactChannelKernel> ||
                            std::is_same_v<Chosen, CurveKernel<ExactChannelKernel>>;
  constexpr bool is_paired = is_small && Single::lanes > 2;
  using Scratch = PackedScratch<std::conditional_t<is_paired, PackPair<Single>, Single>>;
#else
  using Scratch = PackedScratch<double>;
#endif
  for (std::size_t row = 0; row < tile.rows; row += Scratch::lanes) {
    TilePoint<Scratch> point{tile, row, {tile.scratch}};
    kernel(point);
  }
}

void launch(const AnyKernel& kernel, const TileView& tile) {
  std::visit([&tile](const auto& chosen) { launch(chosen, tile); }, kernel);
}

}  // namespace

extern "C" void BUCKLEMAP_LAUNCH(const CpuKernel& kernel, const TileView& tile) {
  std::visit([&tile](const auto& chosen) { launch(chosen, tile); }, kernel);
}

}  // namespace bucklemap::detail
