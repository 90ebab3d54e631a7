#pragma once

#include "host/run/tiles/tally.hpp"
#include "host/study/study.hpp"

namespace bucklemap::detail {

/// One thread's way from parameters to results, with the buffers that it reuses.
class TileSolver {
 public:
  TileSolver(const Study& study, std::unique_ptr<Worker> worker)
      : study_(study), tile_(study.model->plan(), std::move(worker)) {}

  /// Fill this, a column for each of the study's parameters, and then call `solve`.
  Columns& parameters() { return tile_.parameters; }

  /// Sizes `parameters()`, and fills the columns that have a fixed or default value.
  void start(std::size_t rows);

  /// `recall_roots` is as in `TileWork`.
  Tally solve(std::function<void()> recall_roots = {});

  TileWork& tile() { return tile_; }
  std::span<const double> column(ColumnId id) const { return tile_[id]; }
  std::span<const double> result(const OutputColumn& output) const { return column(output.column); }

  /// Why a row came back as `bad_input` or `outside_rules`.
  Fault fault(std::size_t row) const;

 private:
  void reject_rows_out_of_range();

  const Study& study_;
  TileWork tile_;
};

/// The size of a tile, of `points` in all. Each worker gets several, so that they end together.
inline std::size_t tile_points_on(const Backend& backend, const Model& model,
                                  std::uint64_t points) {
  const std::size_t least = model.traits().tile_points;
  const std::uint64_t tiles = backend.worker_count() > 1 ? 4 * backend.worker_count() : 1;
  const std::uint64_t share = (points / tiles + least - 1) / least * least;
  return std::max<std::size_t>(backend.tile_points(least),
                               std::min<std::uint64_t>(share, model.traits().best_tile_points()));
}

}  // namespace bucklemap::detail
