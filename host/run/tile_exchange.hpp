#pragma once

#include <atomic>

#include "host/run/sweep_plan.hpp"

namespace bucklemap::detail {

/// Where workers get tiles and leave their results: a file, or another MPI rank that has the file.
/// Safe from several threads at once.
class TileExchange {
 public:
  virtual ~TileExchange() = default;

  /// Up to about `points` that nobody has done or claimed; a count of 0 when there are none.
  virtual Tile claim(std::uint64_t points) = 0;
  virtual void deliver(PackedTile& packed, const Tally& tally) = 0;
};

/// One worker's life: it solves tiles of about `points`, or of its own choice for 0, until there
/// are none or `stop` turns true.
inline void solve_tiles(const SweepPlan& plan, const Backend& backend, int worker,
                        std::uint64_t points, TileExchange& exchange,
                        const std::atomic<bool>& stop) {
  if (points == 0) points = plan.study.model->tile_points() * backend.tile_scale();
  TileSolver solver(plan.study, backend.make_worker(worker));
  PackedTile packed(plan.layout);
  for (Tile tile{}; !stop && (tile = exchange.claim(points)).count > 0;) {
    packed.resize(tile);
    exchange.deliver(packed, plan.compute(solver, packed));
  }
}

}  // namespace bucklemap::detail
