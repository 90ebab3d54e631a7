// Compiled once for each instruction set. BUCKLEMAP_LAUNCH names the entry point, and is the only
// symbol that the build leaves visible; BUCKLEMAP_ARCH is xsimd's name for the set.

#include "kernels/cpu/launch.hpp"

#ifdef BUCKLEMAP_ARCH
#include "kernels/cpu/pack.hpp"
#endif

namespace bucklemap::detail {
namespace {

#ifdef BUCKLEMAP_ARCH
struct LaneScratch {
  using Real = Pack<BUCKLEMAP_ARCH>;
  double* first;

  BUCKLEMAP_INLINE Real load(int index) const { return Real::load(first + index * Real::lanes); }
  BUCKLEMAP_INLINE void store(int index, const Real& value) const {
    value.store(first + index * Real::lanes);
  }
};

struct LanePoint {
  using Real = LaneScratch::Real;
  ScalarPoint first;

  BUCKLEMAP_INLINE LaneScratch scratch() const { return {first.tile.scratch}; }
  BUCKLEMAP_INLINE Real input(int column) const {
    return Real::load(first.tile.inputs + first.at(column));
  }
  BUCKLEMAP_INLINE void output(int column, const Real& value) const {
    value.store(first.tile.outputs + first.at(column));
  }
};
constexpr std::size_t lanes = LanePoint::Real::lanes;
#else
using LanePoint = ScalarPoint;
constexpr std::size_t lanes = 1;
#endif

template <class AnyKernel>
[[gnu::flatten]] void launch(const AnyKernel& kernel, const TileView& tile) {
  for (std::size_t row = 0; row < tile.rows; row += lanes) {
    LanePoint point{ScalarPoint{tile, row, {tile.scratch, 1}}};
    kernel(point);
  }
}

}  // namespace

extern "C" void BUCKLEMAP_LAUNCH(const Kernel& kernel, const TileView& tile) {
  std::visit([&tile](const auto& chosen) { launch(chosen, tile); }, kernel);
}

}  // namespace bucklemap::detail
