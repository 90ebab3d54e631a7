#pragma once

#include <array>
#include <cstddef>

#include <bucklemap/detail/exact/search/curve_layout.hpp>

namespace bucklemap::detail {

/// A tile's columns, wherever they live.
struct TileView {
  const double* inputs;
  double* outputs;
  std::size_t rows;
  std::size_t stride;
  double* scratch;
  /// If there are any, each row has the first value of its section's curve, or null.
  const double* const* curves = nullptr;
  /// A curve's values are this far apart. Each entry has one for every octave, in turn.
  std::size_t curve_stride = 0;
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

/// The curves of as many rows as a `Real` has lanes. In a grid those are nearly always side by
/// side, or else all the same one, and each value is then one load.
template <class Real>
class CurveLanes {
 public:
  BUCKLEMAP_INLINE CurveLanes(const double* const* curves, std::size_t stride)
      : curves_(curves),
        stride_(stride),
        are_adjacent_(curves[0] != nullptr),
        are_same_(are_adjacent_) {
    for (std::size_t lane = 1; lane < lanes; ++lane) {
      are_adjacent_ = are_adjacent_ && curves[lane] == curves[0] + lane;
      are_same_ = are_same_ && curves[lane] == curves[0];
    }
  }

  BUCKLEMAP_INLINE Real operator()(int octave, int entry) const {
    const std::size_t place =
        static_cast<std::size_t>(entry * CurveLayout::octaves + octave) * stride_;
    if (are_adjacent_) return read_lanes<Real>(curves_[0] + place);
    if (are_same_) return Real(curves_[0][place]);
    return gather(place);
  }

 private:
  static constexpr std::size_t lanes = sizeof(Real) / double_bytes;

  BUCKLEMAP_OUTLINE_ON_CPU Real gather(std::size_t place) const {
    std::array<double, lanes> values{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
      values[lane] = curves_[lane] != nullptr ? curves_[lane][place] : 0;
    return read_lanes<Real>(values.data());
  }

  const double* const* curves_;
  std::size_t stride_;
  bool are_adjacent_, are_same_;
};

/// As many rows of a tile as a `Real` has lanes, as a kernel sees them.
template <class Scratch>
struct TilePoint {
  using Real = typename Scratch::Real;
  TileView tile;
  std::size_t row;
  Scratch space;

  BUCKLEMAP_INLINE Scratch scratch() const { return space; }
  BUCKLEMAP_INLINE bool has_curve() const { return tile.curves != nullptr; }
  BUCKLEMAP_INLINE CurveLanes<Real> curve() const { return {tile.curves + row, tile.curve_stride}; }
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
