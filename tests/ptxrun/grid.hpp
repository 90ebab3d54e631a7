#pragma once

#include "tests/ptxrun/block.hpp"

namespace ptxrun {

/// What the launches of one kernel have cost.
struct Counts {
  explicit Counts(const Module& of)
      : module(&of), local_accesses(of.function_names.size()), block_visits(of.blocks.size()) {}

  const Module* module;
  double launches = 0, threads = 0, largest_launch = 0;
  /// A bit for each that it ran on.
  unsigned devices = 0;
  /// In lanes. A warp issues each block at least as often as its busiest lane does.
  double issued = 0, issued_doubles = 0;
  double global_accesses = 0;
  /// Of two lanes or more.
  double meetings = 0;
  /// For each function.
  std::vector<std::uint64_t> local_accesses;
  /// For each block.
  std::vector<double> block_visits;
};

struct Launch {
  const Module* module;
  const Entry* entry;
  int device;
  unsigned blocks, threads_in_block;
  Order order;
  std::vector<char> arguments;
  std::vector<std::size_t> offsets;
};

/// One block after another, since CUB's blocks wait for those before them.
void run_grid(Launch& launch, Counts& counts);

}  // namespace ptxrun
