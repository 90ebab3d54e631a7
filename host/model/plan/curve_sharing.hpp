#pragma once

#include "host/grid/tile.hpp"
#include "kernels/curve_store.hpp"

namespace bucklemap::detail {

/// One job's way to share each section's curve among its lengths. All of its threads use it.
class CurveSharing {
 public:
  /// The `parameter` is the length, which has values in `range` along the axis.
  CurveSharing(std::size_t parameter, const LengthAxis& axis, const Interval& range)
      : parameter_(parameter), axis_(axis), range_(range), store_(axis.stride) {}

  std::size_t parameter() const { return parameter_; }
  const LengthAxis& axis() const { return axis_; }

  /// Appends the section's number for each of the points.
  void number_sections(const Tile& points, std::vector<std::uint64_t>& numbers) const;

  TileSections sections_of(std::span<const std::uint64_t> numbers,
                           std::span<const double> lengths) const {
    return {numbers, lengths, range_, store_};
  }

 private:
  std::size_t parameter_;
  LengthAxis axis_;
  Interval range_;
  mutable CurveStore store_;
};

}  // namespace bucklemap::detail
