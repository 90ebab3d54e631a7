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

}  // namespace bucklemap::detail
