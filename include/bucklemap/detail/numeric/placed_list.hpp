#pragma once

#include <cstddef>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// Stands for a `std::vector` on a GPU, in memory that is known to be large enough.
template <class Item>
struct PlacedList {
  Item* items = nullptr;
  std::size_t count = 0;

  BUCKLEMAP_INLINE std::size_t size() const { return count; }
  BUCKLEMAP_INLINE Item& operator[](std::size_t index) const { return items[index]; }
  BUCKLEMAP_INLINE Item* begin() const { return items; }
  BUCKLEMAP_INLINE Item* end() const { return items + count; }
  BUCKLEMAP_INLINE Item& front() const { return items[0]; }
  BUCKLEMAP_INLINE Item& back() const { return items[count - 1]; }

  BUCKLEMAP_INLINE void clear() { count = 0; }
  /// New items have no value.
  BUCKLEMAP_INLINE void resize(std::size_t size) { count = size; }
  BUCKLEMAP_INLINE void push_back(const Item& item) { items[count++] = item; }
  BUCKLEMAP_INLINE void pop_back() { --count; }
};

}  // namespace bucklemap::detail
