#pragma once

// The overall buckling of a section in one part.

#include "host/design/elastic/member/overall_buckling.hpp"

namespace bucklemap::detail {

/// A member with its bridging at some spacing, which is infinite if it has none.
struct BridgedMember {
  MemberToSolve member;
  double spacing;
};

/// Which supports count. A wall bends under those against its rotation.
enum class Counted : std::uint8_t { none, all_but_wall_rotation, all };

/// The value, the mode and the rules' factor of each.
std::vector<OverallBuckling> solve_rigid(const DesignInputs& inputs, const ElasticRules& rules,
                                         const LoadCase& load,
                                         std::span<const BridgedMember> members, Counted counted,
                                         Worker& worker);

/// Tells whether the section's principal axes are at an angle to x and y, as a zed's are.
bool has_skew_axes(const ElasticSection& section);

}  // namespace bucklemap::detail
