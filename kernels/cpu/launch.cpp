// Compiled once for each instruction set. BUCKLEMAP_LAUNCH names the entry point, and is the only
// symbol that the build leaves visible; BUCKLEMAP_ARCH is xsimd's name for the set.

#include "kernels/cpu/launch.hpp"

#ifdef BUCKLEMAP_ARCH
#include "kernels/cpu/pack.hpp"
#include "kernels/cpu/twin.hpp"
#endif

namespace bucklemap::detail {
namespace {

template <class Lanes>
struct LaneScratch {
  using Real = Lanes;
  double* first;

  BUCKLEMAP_INLINE Real load(int index) const { return Real::load(first + index * Real::lanes); }
  BUCKLEMAP_INLINE void store(int index, const Real& value) const {
    value.store(first + index * Real::lanes);
  }
};

template <class Lanes>
struct LanePoint {
  using Real = Lanes;
  ScalarPoint first;

  BUCKLEMAP_INLINE LaneScratch<Real> scratch() const { return {first.tile.scratch}; }
  BUCKLEMAP_INLINE Real input(int column) const {
    return Real::load(first.tile.inputs + first.at(column));
  }
  BUCKLEMAP_INLINE void output(int column, const Real& value) const {
    value.store(first.tile.outputs + first.at(column));
  }
};

template <class AnyKernel>
BUCKLEMAP_OUTLINE void launch(const AnyKernel& kernel, const TileView& tile) {
#ifdef BUCKLEMAP_ARCH
  using Single = Pack<BUCKLEMAP_ARCH>;
  // On 128-bit registers a twin is not worth its time in the build.
  constexpr bool twin = std::is_same_v<AnyKernel, ClassicalKernel> && Single::lanes > 2;
  using Point = LanePoint<std::conditional_t<twin, Twin<Single>, Single>>;
  constexpr std::size_t lanes = Point::Real::lanes;
#else
  using Point = ScalarPoint;
  constexpr std::size_t lanes = 1;
#endif
  for (std::size_t row = 0; row < tile.rows; row += lanes) {
    Point point{ScalarPoint{tile, row, {tile.scratch, 1}}};
    kernel(point);
  }
}

}  // namespace

extern "C" void BUCKLEMAP_LAUNCH(const Kernel& kernel, const TileView& tile) {
  std::visit([&tile](const auto& chosen) { launch(chosen, tile); }, kernel);
}

}  // namespace bucklemap::detail
