#pragma once

#include "host/run/reduce/reducing_pool.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {

/// The work of each of a back end's workers on a plan. They solve about `points` at a time, or for
/// 0 as many as suit them. It keeps references to the rest.
inline ThreadTask worker_task_for(const SweepPlan& plan, const Backend& backend,
                                  std::uint64_t points, TileExchange& exchange) {
  if (plan.study.reduction) {
    return std::bind_front(&ReducingPool::work,
                           std::make_shared<ReducingPool>(plan, backend, points, exchange));
  }
  return [&, points](int worker, const std::atomic<bool>& stop) {
    solve_tiles(plan, backend, worker, points, exchange, stop);
  };
}

}  // namespace bucklemap::detail
