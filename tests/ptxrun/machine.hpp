#pragma once

// What translated kernels see of the pretend GPU. Each PTX register is 64 bits with no type.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#define PTXRUN_INLINE [[gnu::always_inline]] inline

namespace ptxrun {

/// A run of instructions with no branch in it.
struct Block {
  int function;
  int instructions;
  /// Those in double precision.
  int doubles;
};

struct Entry {
  const char* name;
  void (*run)(char** arguments);
  std::vector<std::size_t> argument_sizes;
  /// Those that it can reach.
  std::vector<int> blocks;
  bool has_barriers;
};

/// The translation defines these.
const std::vector<Block>& blocks();
const std::vector<const char*>& function_names();
const std::vector<Entry>& entries();

/// The thread that is running.
struct Thread {
  std::uint32_t tid_x, ntid_x, ctaid_x, nctaid_x, laneid;
  /// How often it has entered each block.
  std::uint32_t* visits;
  /// Its loads and stores in local memory, for each function.
  std::uint64_t* local_accesses;
  /// Its stack is the `stack_size` bytes below this.
  std::uint64_t stack_top;
};
inline constexpr std::size_t stack_size = 1U << 20U;
// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): it stands for registers
extern Thread thread;

[[noreturn]] void fail(const char* why);
void warp_barrier();

/// Makes a kernel's own constant readable to it.
bool add_constant(void* start, std::size_t size);

/// These turn an address in one of PTX's spaces into the host's.
char* in_global(std::uint64_t address, std::size_t size, int function);
PTXRUN_INLINE char* in_param(std::uint64_t address, std::size_t /*size*/, int /*function*/) {
  return __builtin_bit_cast(char*, address);
}
PTXRUN_INLINE char* in_local(std::uint64_t address, std::size_t /*size*/, int function) {
  ++thread.local_accesses[function];
  return __builtin_bit_cast(char*, address);
}
char* in_generic(std::uint64_t address, std::size_t size, int function);

template <class Value>
PTXRUN_INLINE Value get(const char* place) {
  Value value;
  __builtin_memcpy(&value, place, sizeof value);
  return value;
}

template <class Value>
PTXRUN_INLINE void put(char* place, Value value) {
  __builtin_memcpy(place, &value, sizeof value);
}

template <class Value>
PTXRUN_INLINE Value as(std::uint64_t bits) {
  if constexpr (std::is_same_v<Value, double>) {
    return __builtin_bit_cast(double, bits);
  } else if constexpr (std::is_same_v<Value, float>) {
    return __builtin_bit_cast(float, static_cast<std::uint32_t>(bits));
  } else {
    return static_cast<Value>(bits);
  }
}

template <class Value>
PTXRUN_INLINE std::uint64_t to_bits(Value value) {
  if constexpr (std::is_same_v<Value, double>) {
    return __builtin_bit_cast(std::uint64_t, value);
  } else if constexpr (std::is_same_v<Value, float>) {
    return __builtin_bit_cast(std::uint32_t, value);
  } else {
    return static_cast<std::uint64_t>(value);
  }
}

/// Each digit of `choice` picks one of the eight bytes, or that byte's sign.
inline std::uint32_t permuted(std::uint32_t low, std::uint32_t high, std::uint32_t choice) {
  std::uint32_t result = 0;
  for (unsigned place = 0; place < 4; ++place, choice >>= 4U) {
    const auto byte =
        static_cast<std::uint8_t>((std::uint64_t{high} << 32U | low) >> (choice % 8 * 8));
    result |= (choice % 16 < 8 ? byte : byte / 128U * 255U) << (8 * place);
  }
  return result;
}

/// How PTX converts to a whole number.
template <class Whole>
Whole saturated(double value) {
  using Limits = std::numeric_limits<Whole>;
  if (std::isnan(value)) return 0;
  if (value <= static_cast<double>(Limits::min())) return Limits::min();
  return value >= static_cast<double>(Limits::max()) ? Limits::max() : static_cast<Whole>(value);
}

}  // namespace ptxrun
