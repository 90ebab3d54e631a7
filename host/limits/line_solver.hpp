#pragma once

#include "host/grid/grid.hpp"
#include "host/limits/crossings.hpp"
#include "host/run/tiles/tile_solver.hpp"

namespace bucklemap::detail {

/// One thread's way from some lines of the search for limits to their crossings.
class LineSolver {
 public:
  /// For each of `Labelling`'s columns that is read, the model's own if it has one.
  using Results = std::vector<std::optional<ColumnId>>;

  /// Each point of `lines` is a line. If there are `curves`, they are for the grid of all starting
  /// points, line by line. It keeps references to all but the worker.
  LineSolver(const Study& study, const Grid& lines, const Results& results,
             const CurveSharing* curves, std::unique_ptr<Worker> worker)
      : study_(study),
        lines_(lines),
        results_(results),
        curves_(curves),
        solver_(study, std::move(worker)) {}

  /// Finds the crossings on the lines from `first` on, which count from there. In order of line and
  /// position.
  std::vector<Crossing> search(std::uint64_t first, const CrossingTask& task);

 private:
  bool search_on_device(std::uint64_t first, const CrossingTask& task,
                        std::vector<Crossing>& found);
  /// Tells the tile which sections these points have, where they can share curves.
  void share_curves(std::uint64_t first, const CrossingTask& task,
                    std::span<const LinePoint> points, bool are_starting);
  void label(const CrossingTask& task, std::span<LinePoint> points);

  const Study& study_;
  const Grid& lines_;
  const Results& results_;
  const CurveSharing* curves_;
  TileSolver solver_;
  /// The parameters of each line.
  Columns laid_out_;
};

}  // namespace bucklemap::detail
