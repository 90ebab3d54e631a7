#pragma once

#include "host/config/parameters.hpp"
#include "host/grid/tile.hpp"
#include "kernels/columns.hpp"
#include "kernels/grid_axis.hpp"

namespace bucklemap::detail {

/// Numbers every combination of the parameters' values, the last axis fastest, without holding any.
class Grid {
 public:
  static constexpr std::uint64_t max_points = 10'000'000'000'000;

  /// Keeps a reference to `parameters`. For a reduction, the `grouped` ones come last, and each
  /// combination is there `repeats` times.
  explicit Grid(const std::vector<Parameter>& parameters, std::span<const std::size_t> grouped = {},
                std::uint64_t repeats = 1);

  std::uint64_t points() const { return points_; }
  /// How many in a row differ only in what is grouped or repeated.
  std::uint64_t group_points() const { return group_points_; }

  /// The parameters in the order of the result's axes, slowest first. The length and then the
  /// flange come last, so that a chart's slice is one run of the file.
  const std::vector<std::size_t>& order() const { return order_; }

  GridAxis axis(std::size_t parameter) const;

  /// Gives `columns` a column for each parameter, and a row for each point of `tile`.
  void lay_out(const Tile& tile, Columns& columns) const;
  /// Lays a tile out in some rows of `columns`, which has its size already.
  void lay_out_at(std::size_t first_row, const Tile& tile, Columns& columns) const;

 private:
  const std::vector<Parameter>& parameters_;
  std::vector<std::size_t> order_;
  std::uint64_t repeats_, points_, group_points_;
};

}  // namespace bucklemap::detail
