// The statistics of a reduction on the CPU, and from any back end's summaries to stored outputs.
#pragma once

#include "host/run/tiles/sweep_plan.hpp"

namespace bucklemap::detail {

/// With levels enough for the largest grid.
using HostSum = PairwiseSum<48>;

/// The solved variants of some groups, one group after another.
struct HeldVariants {
  /// All variants for one output, and then the next's.
  std::vector<double> values;
  std::vector<std::uint8_t> failure_modes, statuses;

  void resize(const ReducingTask& task);
  std::span<double> of(std::size_t output) {
    return std::span(values).subspan(output * statuses.size(), statuses.size());
  }
};

/// Percentiles leave the values in another order.
void summarise(HeldVariants& held, const ReducingTask& task, Summaries& summaries);

/// The values that would have these places if they were sorted. None may be NaN.
void select_ranks(std::span<double> values, std::span<const std::uint64_t> ranks, double* selected);

/// From the summaries of whole groups, which are the points of `packed.tile()`.
Tally pack_summaries(const SweepPlan& plan, const Summaries& summaries, PackedTile& packed);

}  // namespace bucklemap::detail
