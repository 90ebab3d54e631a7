#pragma once

// The overall buckling of a section in one part, as the standard finds it.

#include "host/design/overall_buckling.hpp"

namespace bucklemap::detail {

/// A member with its bridging at some spacing, which is infinite if it has none.
struct BridgedMember {
  MemberToSolve member;
  double spacing;
};

/// Whether supports against the rotation of a wall count. The wall bends under them.
enum class WallRotation : std::uint8_t { free, held };

/// The value, the mode and the factor for a Z of each.
std::vector<OverallBuckling> solve_rigid(const Brief& brief, const LoadCase& load,
                                         std::span<const BridgedMember> members,
                                         WallRotation rotation, Worker& worker);

}  // namespace bucklemap::detail
