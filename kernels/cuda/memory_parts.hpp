#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace bucklemap::detail {

/// Hands out consecutive parts of some memory.
class MemoryParts {
 public:
  /// The most that aligning wastes on one part.
  static constexpr std::size_t alignment = 128;

  explicit MemoryParts(std::span<std::byte> memory) : next_(memory.data()) {}

  template <class Value>
  Value* take(std::size_t count) {
    const std::size_t bytes = (count * sizeof(Value) + alignment - 1) / alignment * alignment;
    return reinterpret_cast<Value*>(std::exchange(next_, next_ + bytes));
  }

 private:
  std::byte* next_;
};

}  // namespace bucklemap::detail
