#pragma once

// The overall buckling of a section in one part.

#include "host/design/elastic/member/overall_buckling.hpp"

namespace bucklemap::detail {

/// A member with its bridging at some spacing, which is infinite if it has none.
struct BridgedMember {
  MemberToSolve member;
  double spacing;
};

/// Whether supports against the rotation of a wall count. The wall bends under them.
enum class WallRotation : std::uint8_t { free, restrained };

/// The value, the mode and the rules' factor of each.
std::vector<OverallBuckling> solve_rigid(const DesignInputs& inputs, const ElasticRules& rules,
                                         const LoadCase& load,
                                         std::span<const BridgedMember> members,
                                         WallRotation rotation, Worker& worker);

}  // namespace bucklemap::detail
