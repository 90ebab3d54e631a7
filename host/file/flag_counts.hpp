#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace bucklemap::detail {

/// Adds each flag to its count. They mostly come in long runs.
template <class Flag>
void count_flags(std::span<const Flag> flags, std::span<std::uint64_t> counts) {
  for (auto run = flags.begin(); run != flags.end();) {
    const auto end = std::find_if(run + 1, flags.end(), [run](Flag flag) { return flag != *run; });
    counts[static_cast<std::size_t>(*run) % counts.size()] += end - run;
    run = end;
  }
}

}  // namespace bucklemap::detail
