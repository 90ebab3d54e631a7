#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// How a column of doubles is held outside a tile.
enum class Storage : std::uint8_t { float64, float32, int32, uint8 };

BUCKLEMAP_INLINE std::size_t size_of(Storage storage) {
  if (storage == Storage::float64) return 8;
  return storage == Storage::uint8 ? 1 : 4;
}

/// A float is rounded towards zero, so that storage never raises a k.
template <class Stored>
BUCKLEMAP_INLINE Stored stored_as(double value) {
  const auto nearest = static_cast<Stored>(value);
  if constexpr (std::is_same_v<Stored, float>) {
    // Processors differ in the float that they make of a NaN.
    if (!(value <= infinity)) return std::numeric_limits<float>::quiet_NaN();
    const std::uint32_t overshoot = abs(nearest) > abs(value) ? 1 : 0;
    return std::bit_cast<float>(std::bit_cast<std::uint32_t>(nearest) - overshoot);
  } else {
    return nearest;
  }
}

/// Calls `use` with `target` as a pointer to its storage's type.
template <class Use>
BUCKLEMAP_INLINE void with_type(Storage storage, void* target, const Use& use) {
  switch (storage) {
    case Storage::float64:
      return use(static_cast<double*>(target));
    case Storage::float32:
      return use(static_cast<float*>(target));
    case Storage::int32:
      return use(static_cast<std::int32_t*>(target));
    case Storage::uint8:
      return use(static_cast<std::uint8_t*>(target));
  }
}

}  // namespace bucklemap::detail
