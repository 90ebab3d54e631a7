#pragma once

#include <span>

#include "tests/ptxrun/machine.hpp"

namespace ptxrun {

/// Which thread goes next, of those in a block that can. CUDA allows any.
enum class Order : std::uint8_t {
  /// The first, for as long as it can. So each warp gets as far ahead of the next as it may.
  forward,
  backward,
  /// One at random, and then another before each store.
  interleaved
};

inline constexpr unsigned warp_size = 32;

/// Runs one block's threads to their ends. Returns how often two lanes or more met within a warp.
std::uint64_t run_block(const Entry& entry, char** arguments, std::span<const Thread> threads,
                        Order order);

}  // namespace ptxrun
