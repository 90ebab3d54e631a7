#pragma once

#include <atomic>

#include "host/run/tiles/sweep_plan.hpp"

namespace bucklemap::detail {

/// Where workers get tiles and leave their results: a file, or another MPI rank that has the file.
/// Safe from several threads at once.
class TileExchange {
 public:
  virtual ~TileExchange() = default;

  /// Up to about `points` that nobody has done or claimed; a count of 0 when there are none.
  virtual Tile claim(std::uint64_t points) = 0;
  virtual void deliver(PackedTile& packed, const Tally& tally) = 0;
  /// A reduction has solved so many more variants. One of its points may take long.
  virtual void count_variants(std::uint64_t /*variants*/) {}
};

/// A GPU's tiles are large, but a small job is still shared among its workers.
inline std::uint64_t usual_tile_points(const SweepPlan& plan, const Backend& backend) {
  const std::size_t of_a_core = plan.study.model->traits().tile_points;
  const std::uint64_t share = plan.layout.points() / backend.worker_count() + 1;
  return std::min<std::uint64_t>(tile_points_on(backend, *plan.study.model, plan.layout.points()),
                                 std::max(share, of_a_core));
}

/// One worker's life: it solves tiles of about `points`, or of its own choice for 0, until there
/// are none or `stop` turns true.
inline void solve_tiles(const SweepPlan& plan, const Backend& backend, int worker,
                        std::uint64_t points, TileExchange& exchange,
                        const std::atomic<bool>& stop) {
  const auto claim = [&] {
    return exchange.claim(points > 0 ? points : usual_tile_points(plan, backend));
  };
  TileSolver solver(plan.study, backend.make_worker(worker));
  PackedTile packed(plan.layout, std::bind_front(&Worker::tile_memory, &solver.tile().worker()));
  for (Tile tile{}; !stop && (tile = claim()).count > 0;) {
    packed.resize(tile);
    exchange.deliver(packed, plan.compute(solver, packed));
  }
}

}  // namespace bucklemap::detail
