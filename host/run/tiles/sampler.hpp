#pragma once

#include <functional>

#include "host/grid/tile.hpp"
#include "host/run/tiles/tile_solver.hpp"

namespace bucklemap::detail {

/// Turns sample numbers into parameters.
class Sampler {
 public:
  explicit Sampler(const Study& study);

  /// The parameter of each dimension.
  const std::vector<std::size_t>& dimensions() const { return dimensions_; }

  /// What it adds to a result: each sampled parameter, then the labels.
  std::vector<Output> outputs() const;

  /// Fills the solver's parameters with the samples of `runs`, and hands each of `outputs()` to
  /// `keep`.
  void draw(std::span<const Tile> runs, TileSolver& solver,
            const std::function<void(std::span<const double>)>& keep) const;

 private:
  /// From the unit cube to the solver's parameters.
  void place(const Columns& cube, TileSolver& solver) const;
  std::vector<double> modes_at(const Columns& cube, TileSolver& solver) const;
  /// Replaces the rows of `cube` from `first_row` on, and tells which found a limit.
  void seek_limits(std::span<const std::uint64_t> samples, std::size_t first_row, Columns& cube,
                   std::span<double> found, TileSolver& solver) const;

  const Study& study_;
  const Sampling& sampling_;
  std::vector<std::size_t> dimensions_;
};

}  // namespace bucklemap::detail
