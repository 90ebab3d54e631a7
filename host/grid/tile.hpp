#pragma once

#include <cstddef>
#include <cstdint>

namespace bucklemap::detail {

/// A range of point numbers: the unit of all scheduling.
struct Tile {
  std::uint64_t first;
  std::size_t count;
};

}  // namespace bucklemap::detail
