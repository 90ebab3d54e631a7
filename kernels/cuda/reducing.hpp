#pragma once

#include <cuda_runtime_api.h>

#include "kernels/statistics.hpp"

namespace bucklemap::detail {

/// The solved variants of some groups, on a device.
struct HeldGroups {
  /// So that a variant's mark has 32 bits.
  static constexpr std::size_t most_rows = (std::size_t{1} << (32 - Mark::flag_bits)) - 1;

  std::uint32_t groups, variants;
  const std::uint8_t *failure_modes, *statuses;
  /// Room to work in, of `reducing_room` bytes.
  std::span<std::byte> room;
  cudaStream_t stream;

  BUCKLEMAP_INLINE std::uint32_t rows() const { return groups * variants; }
};

/// In bytes. It reads only the counts of `held`.
std::size_t reducing_room(const HeldGroups& held, bool has_percentiles);

// Each of these only queues its work, and leaves an answer for each group. Every pointer is to the
// device's memory.

void queue_mode_counts(const HeldGroups& held, ModeCounts<std::uint32_t>* mode_counts);
void queue_extremes(const HeldGroups& held, const double* values, Extremes* extremes);
void queue_moments(const HeldGroups& held, const double* values, Moments* moments);
/// It spoils `values`.
void queue_percentiles(const HeldGroups& held, double* values, std::span<const std::uint64_t> ranks,
                       double* percentiles);

}  // namespace bucklemap::detail
