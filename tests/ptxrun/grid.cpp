#include "tests/ptxrun/grid.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "tests/ptxrun/memory.hpp"

namespace ptxrun {
namespace {

struct Running {
  Launch* launch = nullptr;
  Counts* counts = nullptr;
  /// For each thread of a block. They are all 0 between blocks.
  std::vector<std::vector<std::uint32_t>> visits;
};

Running& running() {
  static Running only;
  return only;
}

void count_warp(std::span<const Thread> lanes, const Launch& launch, Counts& counts) {
  for (const int index : launch.entry->blocks) {
    double sum = 0;
    std::uint32_t most = 0;
    for (const Thread& lane : lanes) {
      sum += lane.visits[index];
      most = std::max(most, std::exchange(lane.visits[index], 0));
    }
    const Block& block = launch.module->blocks[index];
    counts.block_visits[index] += sum;
    counts.issued += 1.0 * warp_size * most * block.instructions;
    counts.issued_doubles += 1.0 * warp_size * most * block.doubles;
  }
}

std::vector<Thread> threads_of(const Launch& launch, Counts& counts) {
  std::vector<std::vector<std::uint32_t>>& visits = running().visits;
  visits.resize(std::max<std::size_t>(visits.size(), launch.threads_in_block));
  std::vector<Thread> threads;
  for (unsigned i = 0; i < launch.threads_in_block; ++i) {
    visits[i].resize(std::max(visits[i].size(), launch.module->blocks.size()));
    threads.push_back({i, launch.threads_in_block, 0, launch.blocks, i % warp_size,
                       launch.order == Order::interleaved, visits[i].data(),
                       counts.local_accesses.data(), 0});
  }
  return threads;
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
Thread thread;

void fail(const char* why) {
  std::fprintf(stderr, "ptxrun: %s\n", why);
  std::abort();
}

std::vector<const Module*>& modules() {
  static std::vector<const Module*> all;
  return all;
}

char* shared_window() {
  alignas(shared_alignment) static std::array<char, shared_size> window;
  return window.data();
}

char* in_global(std::uint64_t address, std::size_t size, int /*function*/) {
  if ((address & (size - 1)) != 0) fail("an address is misaligned");
  ++running().counts->global_accesses;
  return reach(address, size, running().launch->device);
}

char* in_shared(std::uint64_t address, std::size_t size, int /*function*/) {
  const auto place = static_cast<std::uint32_t>(address);
  if ((place & (size - 1)) != 0) fail("an address is misaligned");
  for (const auto& [start, length] : running().launch->entry->shared) {
    if (place >= start && place + size <= start + length) return shared_window() + place;
  }
  fail("an access is outside the kernel's shared memory");
}

char* in_generic(std::uint64_t address, std::size_t size, int function) {
  if (thread.stack_top - address <= stack_size) return in_local(address, size, function);
  const std::vector<char>& arguments = running().launch->arguments;
  if (address - std::bit_cast<std::uint64_t>(arguments.data()) < arguments.size())
    return in_param(address, size, function);
  if (const auto place = address - std::bit_cast<std::uint64_t>(shared_window());
      place < shared_size)
    return in_shared(place, size, function);
  return in_global(address, size, function);
}

void run_grid(Launch& launch, Counts& counts) {
  running().launch = &launch;
  running().counts = &counts;
  std::vector<char*> arguments;
  arguments.reserve(launch.offsets.size());
  for (const std::size_t offset : launch.offsets) arguments.push_back(&launch.arguments[offset]);

  std::vector<Thread> threads = threads_of(launch, counts);
  for (unsigned block = 0; block < launch.blocks; ++block) {
    for (Thread& each : threads) each.ctaid_x = block;
    // Like the device's other memory, it begins as NaN.
    for (const auto& [start, length] : launch.entry->shared)
      std::memset(shared_window() + start, 0xff, length);
    counts.meetings +=
        static_cast<double>(run_block(*launch.entry, arguments.data(), threads, launch.order));
    for (std::size_t first = 0; first < threads.size(); first += warp_size) {
      count_warp(std::span(threads).subspan(
                     first, std::min<std::size_t>(warp_size, threads.size() - first)),
                 launch, counts);
    }
  }
  const double launched = 1.0 * launch.blocks * launch.threads_in_block;
  counts.launches += 1;
  counts.threads += launched;
  counts.largest_launch = std::max(counts.largest_launch, launched);
  counts.devices |= 1U << static_cast<unsigned>(launch.device);
}

}  // namespace ptxrun
