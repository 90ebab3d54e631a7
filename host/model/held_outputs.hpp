#pragma once

#include "host/model/tile_work.hpp"
#include "host/ritz/held_member.hpp"
#include "host/section/member.hpp"

namespace bucklemap::detail {

/// Puts the root of a member that is not pinned where the exact kernel would have put its own.
class HeldOutputs {
 public:
  /// Publishes the error estimate. It keeps references to `member`, `route` and `plan`.
  HeldOutputs(const HeldMember& job, const Member& member, const Route& route, Launch exact,
              ColumnPlan& plan);

  /// After the kernel has run.
  void solve(TileWork& tile) const;

 private:
  void write(const HeldRoot& root, TileWork& tile, std::size_t row) const;

  HeldMember job_;
  const Member& member_;
  const Route& route_;
  Launch exact_;
  const ColumnPlan& plan_;
  ColumnId estimate_;
};

}  // namespace bucklemap::detail
