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
};

/// One row of a tile, as a kernel sees it.
struct ScalarPoint {
  using Real = double;
  TileView tile;
  std::size_t row;

  BUCKLEMAP_INLINE std::size_t at(int column) const {
    return static_cast<std::size_t>(column) * tile.stride + row;
  }
  BUCKLEMAP_INLINE double input(int column) const { return tile.inputs[at(column)]; }
  BUCKLEMAP_INLINE void output(int column, double value) const { tile.outputs[at(column)] = value; }
};

}  // namespace bucklemap::detail
