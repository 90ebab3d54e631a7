#pragma once

#include "host/model/plan/tile_work.hpp"
#include "host/section/member/rigid_member.hpp"

namespace bucklemap::detail {

/// Puts a tile's rigid members to the overall kernel. One that cannot buckle is `above_limit`,
/// where the kernel would find a root in the rounding.
class RigidSolver {
 public:
  RigidSolver(TileWork& tile, Launch launch) : tile_(tile), launch_(launch) {}

  void set(std::size_t row, const RigidMember& member) {
    member.write(tile_.inputs(launch_), row);
    if (!member.can_buckle()) unbuckled_.push_back(row);
  }

  void run() {
    tile_.run(launch_);
    for (const std::size_t row : unbuckled_) {
      const auto output = [&](int column) -> double& { return tile_[launch_.output(column)][row]; };
      if (output(status_column) == code(Status::bad_input)) continue;
      output(status_column) = code(Status::above_limit);
      output(mode_column) = code(Mode::none);
      output(OverallKernel::strain) = not_a_number;
      output(OverallKernel::half_waves) = 0;
    }
  }

 private:
  TileWork& tile_;
  Launch launch_;
  std::vector<std::size_t> unbuckled_;
};

}  // namespace bucklemap::detail
