#pragma once

#include "host/run/backends/backends.hpp"
#include "host/run/tiles/tile_exchange.hpp"

namespace bucklemap::detail {

/// Runs on a thread beside the workers, and lends the tiles to workers elsewhere.
using Dispatcher =
    std::function<void(const SweepPlan&, TileExchange&, const std::atomic<bool>& stop)>;

/// `bucklemap::sweep`, on a back end of the caller's making.
SweepSummary sweep_on(const Backend& backend, SweepPlan& plan, const std::filesystem::path& output,
                      const SweepOptions& options, const Dispatcher& dispatcher = {});

/// The computing time of the whole plan, from a short trial on blocks spread over it.
double estimate_seconds(const SweepPlan& plan, const Backend& backend);

/// Keeps a reference to `plan`.
Workload workload_of(const SweepPlan& plan);

}  // namespace bucklemap::detail
