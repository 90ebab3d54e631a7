#pragma once

#include <cstddef>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// A tile's columns, wherever they live.
struct TileView {
  const double* inputs;
  double* outputs;
  std::size_t rows;
  std::size_t stride;
  double* scratch;
};

struct ScalarScratch {
  using Real = double;
  double* first;
  /// On a GPU, neighbouring threads use neighbouring addresses.
  std::size_t stride;

  BUCKLEMAP_INLINE double load(int index) const {
    return first[static_cast<std::size_t>(index) * stride];
  }
  BUCKLEMAP_INLINE void store(int index, double value) const {
    first[static_cast<std::size_t>(index) * stride] = value;
  }
};

/// One row of a tile, as a kernel sees it.
struct ScalarPoint {
  using Real = double;
  TileView tile;
  std::size_t row;
  ScalarScratch space;

  BUCKLEMAP_INLINE ScalarScratch scratch() const { return space; }
  BUCKLEMAP_INLINE std::size_t at(int column) const {
    return static_cast<std::size_t>(column) * tile.stride + row;
  }
  BUCKLEMAP_INLINE double input(int column) const { return tile.inputs[at(column)]; }
  BUCKLEMAP_INLINE void output(int column, double value) const { tile.outputs[at(column)] = value; }
};

}  // namespace bucklemap::detail
