#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace bucklemap::detail {

/// Hands out consecutive parts of some memory. It goes on past the end, so ask whether they `fit`
/// before using them.
class MemoryParts {
 public:
  /// The most that aligning wastes on one part.
  static constexpr std::size_t alignment = 128;

  explicit MemoryParts(std::span<std::byte> memory)
      : start_(reinterpret_cast<std::uintptr_t>(memory.data())), size_(memory.size()) {}

  template <class Value>
  Value* take(std::size_t count) {
    const std::size_t bytes = (count * sizeof(Value) + alignment - 1) / alignment * alignment;
    return std::bit_cast<Value*>(start_ + std::exchange(taken_, taken_ + bytes));
  }

  /// Both are in bytes.
  std::size_t taken() const { return taken_; }
  std::size_t left() const { return size_ - std::min(size_, taken_); }
  bool fit() const { return taken_ <= size_; }

 private:
  std::uintptr_t start_;
  std::size_t size_;
  std::size_t taken_ = 0;
};

}  // namespace bucklemap::detail
