#pragma once

#include <cstdint>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// An axis of a grid along which one of a kernel's roots does not change. Points that cover it
/// whole are solved in another order: all those at its first value, then all at its second, and so
/// on. Only the first need to find that root.
struct SharedAxis {
  /// With a length of 1 nothing is shared, and the order is kept.
  std::uint32_t length = 1;
  /// The points from one value to the next.
  std::uint32_t stride = 1;
  /// The kernel's results, and the inputs that take them back.
  int root = 0, half_waves = 0;
  int known_root = 0, known_half_waves = 0;

  /// The place in the grid of a point at the axis's value `step`. `other` counts those points.
  BUCKLEMAP_INLINE std::uint32_t place_of(std::uint32_t other, std::uint32_t step) const {
    return (other / stride * length + step) * stride + other % stride;
  }
};

}  // namespace bucklemap::detail
