#pragma once

#include <array>
#include <cstdint>

#include <bucklemap/outcome.hpp>

#include "host/file/flag_counts.hpp"

namespace bucklemap::detail {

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
