#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace bucklemap::detail {

/// A range of point numbers: the unit of all scheduling.
struct Tile {
  std::uint64_t first;
  std::size_t count;
};

/// Calls `visit(tile)` for consecutive tiles of `size` that cover `total`.
template <class Visit>
void for_each_tile(std::uint64_t total, std::uint64_t size, Visit visit) {
  for (std::uint64_t first = 0; first < total; first += size) {
    visit(Tile{first, std::min(size, total - first)});
  }
}

}  // namespace bucklemap::detail
