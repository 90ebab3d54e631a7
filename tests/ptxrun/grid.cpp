#include "tests/ptxrun/grid.hpp"

#include <ucontext.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "tests/ptxrun/memory.hpp"

namespace ptxrun {
namespace {

constexpr unsigned warp_size = 32;

struct Lane {
  std::vector<std::uint32_t> visits = std::vector<std::uint32_t>(blocks().size());
  /// These serve only kernels with barriers.
  std::vector<char> stack;
  ucontext_t context{};
  Thread state{};
  bool is_done = false;
};

struct Running {
  Launch* launch = nullptr;
  Counts* counts = nullptr;
  std::vector<char*> arguments;
  std::array<Lane, warp_size> lanes;
  ucontext_t scheduler{};
};

Running& running() {
  static Running only;
  return only;
}

void run_lane() {
  running().launch->entry->run(running().arguments.data());
  running().lanes.at(thread.laneid).is_done = true;
}

void give_own_stack(Lane& lane) {
  lane.stack.resize(stack_size);
  getcontext(&lane.context);
  lane.context.uc_stack = {lane.stack.data(), 0, stack_size};
  lane.context.uc_link = &running().scheduler;
  makecontext(&lane.context, run_lane, 0);
  lane.state.stack_top = std::bit_cast<std::uint64_t>(lane.stack.data()) + stack_size;
}

/// Each lane runs to its next barrier before the next lane starts, which shows a missing one.
void run_in_turns(std::span<Lane> lanes) {
  for (Lane& lane : lanes) give_own_stack(lane);
  while (!std::ranges::all_of(lanes, &Lane::is_done)) {
    for (Lane& lane : lanes) {
      thread = lane.state;
      if (!lane.is_done) swapcontext(&running().scheduler, &lane.context);
    }
  }
}

[[gnu::noinline]] void run_in_order(std::span<Lane> lanes) {
  for (const Lane& lane : lanes) {
    thread = lane.state;
    thread.stack_top = std::bit_cast<std::uint64_t>(__builtin_frame_address(0));
    run_lane();
  }
}

void count_warp(std::span<Lane> lanes, const Entry& entry, Counts& counts) {
  const std::vector<Block>& all = blocks();
  for (const int index : entry.blocks) {
    double sum = 0;
    std::uint32_t most = 0;
    for (Lane& lane : lanes) {
      sum += lane.visits[index];
      most = std::max(most, std::exchange(lane.visits[index], 0));
    }
    const Block& block = all[index];
    counts.block_visits[index] += sum;
    counts.issued += 1.0 * warp_size * most * block.instructions;
    counts.issued_doubles += 1.0 * warp_size * most * block.doubles;
  }
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
Thread thread;

void fail(const char* why) {
  std::fprintf(stderr, "ptxrun: %s\n", why);
  std::abort();
}

void warp_barrier() {
  swapcontext(&running().lanes.at(thread.laneid).context, &running().scheduler);
}

char* in_global(std::uint64_t address, std::size_t size, int /*function*/) {
  if ((address & (size - 1)) != 0) fail("an address is misaligned");
  ++running().counts->global_accesses;
  return reach(address, size, running().launch->device);
}

char* in_generic(std::uint64_t address, std::size_t size, int function) {
  if (thread.stack_top - address <= stack_size) return in_local(address, size, function);
  const std::vector<char>& arguments = running().launch->arguments;
  if (address - std::bit_cast<std::uint64_t>(arguments.data()) < arguments.size())
    return in_param(address, size, function);
  return in_global(address, size, function);
}

void run_grid(Launch& launch, Counts& counts) {
  Running& now = running();
  now.launch = &launch;
  now.counts = &counts;
  now.arguments.clear();
  for (const std::size_t offset : launch.offsets)
    now.arguments.push_back(&launch.arguments[offset]);

  for (unsigned block = 0; block < launch.blocks; ++block) {
    for (unsigned first = 0; first < launch.threads_in_block; first += warp_size) {
      const std::span lanes =
          std::span(now.lanes).first(std::min(warp_size, launch.threads_in_block - first));
      for (unsigned i = 0; i < lanes.size(); ++i) {
        lanes[i].is_done = false;
        lanes[i].state = {first + i,
                          launch.threads_in_block,
                          block,
                          launch.blocks,
                          i,
                          lanes[i].visits.data(),
                          counts.local_accesses.data(),
                          0};
      }
      (launch.entry->has_barriers ? run_in_turns : run_in_order)(lanes);
      count_warp(lanes, *launch.entry, counts);
    }
  }
  const double threads = 1.0 * launch.blocks * launch.threads_in_block;
  counts.launches += 1;
  counts.threads += threads;
  counts.largest_launch = std::max(counts.largest_launch, threads);
}

}  // namespace ptxrun
