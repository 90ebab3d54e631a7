#pragma once

#include "host/file/packed_tile.hpp"
#include "host/grid/grid.hpp"
#include "host/run/tile_solver.hpp"

namespace bucklemap::detail {

/// What a sweep computes, and how its file holds it.
struct SweepPlan {
  SweepPlan(const Config& config, const std::string& backend);
  SweepPlan(const SweepPlan&) = delete;
  SweepPlan& operator=(const SweepPlan&) = delete;

  /// Solves `packed.tile()` into `packed`.
  Tally compute(TileSolver& solver, PackedTile& packed) const;

  Study study;
  Grid grid;
  Layout layout;
};

}  // namespace bucklemap::detail
