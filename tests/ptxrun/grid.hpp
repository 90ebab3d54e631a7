#pragma once

#include <span>

#include "tests/ptxrun/machine.hpp"

namespace ptxrun {

/// What the launches of one kernel have cost.
struct Counts {
  double launches = 0, threads = 0, largest_launch = 0;
  /// In lanes. A warp issues each block at least as often as its busiest lane does.
  double issued = 0, issued_doubles = 0;
  double global_accesses = 0;
  /// For each function.
  std::vector<std::uint64_t> local_accesses = std::vector<std::uint64_t>(function_names().size());
  /// For each block.
  std::vector<double> block_visits = std::vector<double>(blocks().size());
};

struct Launch {
  const Entry* entry;
  int device;
  unsigned blocks, threads_in_block;
  std::vector<char> arguments;
  std::vector<std::size_t> offsets;
};

/// One thread after another. Those of a warp take turns at its barriers.
void run_grid(Launch& launch, Counts& counts);

}  // namespace ptxrun
