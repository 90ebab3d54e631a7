#pragma once

#include "host/run/reduce/summarise.hpp"

namespace bucklemap::detail {

/// Some whole groups of a reduction, or a run of one group's variants.
struct Part {
  /// The first variant's place, among all those of the file.
  std::uint64_t first;
  std::size_t groups, variants;
};

/// One thread's way from a part of a reduction to its summaries.
class PartSolver {
 public:
  /// The host solves up to `tile_rows` at once.
  PartSolver(const SweepPlan& plan, std::unique_ptr<Worker> worker, std::size_t tile_rows);

  /// Only whole groups get percentiles.
  const Summaries& solve(const Part& part);
  /// After a run of variants, if the reduction has percentiles.
  std::span<const double> values(std::size_t output) { return held_.of(output); }

  /// How many variants in a row share roots, where a part is of whole groups. Otherwise 1.
  static std::size_t sharing_variants(const SweepPlan& plan);

 private:
  /// Some rows of a tile, and the consecutive points of a grid that they hold.
  struct Run {
    std::size_t first_row;
    Tile points;
  };

  bool reduce_on_device(const Part& part, const ReducingTask& task);
  void solve_in_order(const Part& part);
  SharedAxis shared_axis() const;
  void solve_along(const SharedAxis& shared, const Part& part);

  /// `places` are counted as `order` counts them.
  void lay_out(const Grid& grid, const FileOrder& order, const Tile& places);
  void add_scatter(const Scatter& scatter);
  /// Holds the solved tile's results, with a row's at `place_of(row)`.
  template <class PlaceOf>
  void hold(const Tally& tally, const PlaceOf& place_of);

  const SweepPlan& plan_;
  const Reduction& reduction_;
  TileSolver solver_;
  std::size_t tile_rows_;
  /// The study's parameters, with just one value on a reduced axis along which roots are shared.
  std::vector<Parameter> unshared_;
  std::vector<Run> runs_;
  HeldVariants held_;
  Summaries summaries_;
};

}  // namespace bucklemap::detail
