#include "tests/ptxrun/memory.hpp"

#include <sys/mman.h>

#include "tests/ptxrun/machine.hpp"

namespace ptxrun {
namespace {

/// The latest that was reached comes first.
std::vector<Range>& ranges() {
  static std::vector<Range> all;
  return all;
}

char* map(std::size_t size, int protection) {
  void* start = mmap(nullptr, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) fail("the host is out of address space");
  return static_cast<char*>(start);
}

}  // namespace

void* allocate(std::size_t size, int device) {
  // The rest of a large range is left untouched, since most jobs never reach it.
  constexpr std::size_t most_poisoned = 1U << 25U;
  char* store = map(size, PROT_READ | PROT_WRITE);
  std::memset(store, 0xff, std::min(size, most_poisoned));
  char* address = device == Range::pinned ? store : map(size, PROT_NONE);
  ranges().push_back({std::bit_cast<std::uint64_t>(address), size, store, device});
  return address;
}

bool release(void* pointer) {
  const auto found =
      std::ranges::find(ranges(), std::bit_cast<std::uint64_t>(pointer), &Range::address);
  if (found == ranges().end()) return false;
  munmap(found->store, found->size);
  if (found->device != Range::pinned) munmap(pointer, found->size);
  ranges().erase(found);
  return true;
}

std::size_t bytes_in_use(int device) {
  std::size_t bytes = 0;
  for (const Range& range : ranges()) bytes += range.device == device ? range.size : 0;
  return bytes;
}

bool add_constant(void* start, std::size_t size) {
  ranges().push_back(
      {std::bit_cast<std::uint64_t>(start), size, static_cast<char*>(start), Range::pinned});
  return true;
}

const Range* range_of(const void* pointer) {
  const auto found = std::ranges::find_if(ranges(), [pointer](const Range& range) {
    return range.holds(std::bit_cast<std::uint64_t>(pointer), 1);
  });
  return found == ranges().end() ? nullptr : &*found;
}

char* reach(std::uint64_t address, std::size_t size, int device) {
  std::vector<Range>& all = ranges();
  if (all.empty() || !all.front().holds(address, size)) {
    const auto found =
        std::ranges::find_if(all, [&](const Range& range) { return range.holds(address, size); });
    if (found == all.end()) fail("an access is outside device and pinned memory");
    std::rotate(all.begin(), found, found + 1);
  }
  const Range& range = all.front();
  if (range.device != device && range.device != Range::pinned) fail("an access is to another GPU");
  return range.store + (address - range.address);
}

}  // namespace ptxrun
