#pragma once

#include <cstddef>
#include <cstdint>

namespace ptxrun {

/// Memory that the runtime knows of. The host cannot read a device's at its own address.
struct Range {
  static constexpr int pinned = -1;

  std::uint64_t address;
  std::size_t size;
  /// Where its bytes really are.
  char* store;
  /// Or `pinned`.
  int device;

  bool holds(std::uint64_t first, std::size_t bytes) const {
    return first - address < size && bytes <= size - (first - address);
  }
};

/// It begins as NaN.
void* allocate(std::size_t size, int device);
/// False if `pointer` was not allocated.
bool release(void* pointer);
std::size_t bytes_in_use(int device);

/// Null for pageable memory.
const Range* range_of(const void* pointer);
/// Where these bytes really are. Fails unless they are all pinned, or all on `device`.
char* reach(std::uint64_t address, std::size_t size, int device);

}  // namespace ptxrun
