#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include <bucklemap/outcome.hpp>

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

/// How many points ended in each mode and with each status.
struct Tally {
  std::array<std::uint64_t, mode_names.size()> modes{};
  std::array<std::uint64_t, status_names.size()> statuses{};

  Tally& operator+=(const Tally& other) {
    for (std::size_t i = 0; i < modes.size(); ++i) modes[i] += other.modes[i];
    for (std::size_t i = 0; i < statuses.size(); ++i) statuses[i] += other.statuses[i];
    return *this;
  }
};

}  // namespace bucklemap::detail
