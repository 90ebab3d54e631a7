#pragma once

#include "host/run/reduce/open_group.hpp"
#include "host/run/tiles/tile_exchange.hpp"

namespace bucklemap::detail {

/// What the workers of one process share while they solve a reduction.
class ReducingPool {
 public:
  /// A part has about `variants` in all, or for 0 as many as suit the back end.
  ReducingPool(const SweepPlan& plan, const Backend& backend, std::uint64_t variants,
               TileExchange& exchange)
      : plan_(plan),
        reduction_(*plan.study.reduction),
        backend_(backend),
        given_variants_(variants),
        exchange_(exchange) {}

  /// One worker's life, until nothing is left or `stop` turns true.
  void work(int worker, const std::atomic<bool>& stop);

 private:
  struct Share {
    Part part;
    /// Null if the part is of whole groups.
    std::shared_ptr<OpenGroup> group;
  };

  std::optional<Share> take();
  std::size_t part_variants() const;

  const SweepPlan& plan_;
  const Reduction& reduction_;
  const Backend& backend_;
  std::uint64_t given_variants_;
  TileExchange& exchange_;

  std::mutex mutex_;
  /// The latest.
  std::shared_ptr<OpenGroup> open_;
};

}  // namespace bucklemap::detail
