#pragma once

#include <bucklemap/detail/exact/condensation/team.hpp>

#include "kernels/cuda/queue.hpp"

namespace bucklemap::detail {

/// The most threads that one section can keep busy.
inline int widest_team(const AnyKernel& kernel) {
  constexpr unsigned few_walls = 8;
  const auto* exact = std::get_if<ExactKernel>(&kernel);
  const auto* minima = std::get_if<MinimaKernel>(&kernel);
  const unsigned walls = exact != nullptr    ? exact->program.walls
                         : minima != nullptr ? minima->job.program.walls
                                             : 0;
  return walls < few_walls ? 1 : static_cast<int>(std::min(std::bit_floor(walls), 32U));
}

/// Teams repeat some work, so they take only what the rows would leave idle.
inline int team_for(const Device& device, const AnyKernel& kernel, std::size_t rows) {
  const std::size_t spare = device.saturating_threads() / std::max<std::size_t>(rows, 1);
  return static_cast<int>(std::clamp<std::size_t>(std::bit_floor(spare), 1, widest_team(kernel)));
}

/// In doubles, for a row.
inline std::size_t scratch_for(const AnyKernel& kernel, int team) {
  const std::size_t own = sizes_of(kernel).scratch;
  return own == 0 ? 0 : team * (own + mailbox_size);
}

}  // namespace bucklemap::detail
