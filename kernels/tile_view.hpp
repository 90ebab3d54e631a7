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

/// One `Real` from as many doubles as it has lanes.
template <class Real>
BUCKLEMAP_INLINE Real read_lanes(const double* source) {
  if constexpr (std::is_same_v<Real, double>) {
    return *source;
  } else {
    return Real::read(source);
  }
}

template <class Real>
BUCKLEMAP_INLINE void write_lanes(double* target, const Real& value) {
  if constexpr (std::is_same_v<Real, double>) {
    *target = value;
  } else {
    value.write(target);
  }
}

inline constexpr std::size_t double_bytes = sizeof(double);

/// A CPU thread's scratch space, with one value after another.
template <class Lanes>
struct PackedScratch {
  using Real = Lanes;
  static constexpr std::ptrdiff_t lanes = sizeof(Real) / double_bytes;
  double* first;

  BUCKLEMAP_INLINE Real read(int index) const { return read_lanes<Real>(first + index * lanes); }
  BUCKLEMAP_INLINE void write(int index, const Real& value) const {
    write_lanes(first + index * lanes, value);
  }
};

/// As many rows of a tile as a `Real` has lanes, as a kernel sees them.
template <class Scratch>
struct TilePoint {
  using Real = typename Scratch::Real;
  TileView tile;
  std::size_t row;
  Scratch space;

  BUCKLEMAP_INLINE Scratch scratch() const { return space; }
  BUCKLEMAP_INLINE Real input(int column) const {
    return read_lanes<Real>(tile.inputs + at(column));
  }
  BUCKLEMAP_INLINE void output(int column, const Real& value) const {
    write_lanes(tile.outputs + at(column), value);
  }
  BUCKLEMAP_INLINE std::size_t at(int column) const {
    return static_cast<std::size_t>(column) * tile.stride + row;
  }
};

}  // namespace bucklemap::detail
