#pragma once

#include "host/design/elastic/section/elastic_section.hpp"

namespace bucklemap::detail {

struct OverallBuckling {
  /// Infinite if the member is braced against it, and NaN if it was not found.
  double value = infinity;
  Mode mode = Mode::none;
  /// For bending about x, about y, and twist.
  std::array<double, 3> effective_lengths{};
  /// What the standard's rules multiply it by, as AISI's do for a Z in bending.
  double rule_factor = 1;
  /// This is `value` with no credit for supports against a wall's rotation.
  double with_walls_free = infinity;
  /// For a beam that has supports: the same with none.
  double unsupported = infinity;
  /// For a section with fasteners: the same with its parts loose.
  double untied = infinity;

  double least_length() const { return std::ranges::min(effective_lengths); }
  double twist_length() const { return effective_lengths[2]; }
};

struct MemberToSolve {
  std::span<const double> point;
  const ElasticSection* section;
};

/// The elastic load or moment of each member, before Cb.
std::vector<OverallBuckling> solve_overall(const DesignInputs& inputs, const ElasticRules& rules,
                                           const LoadCase& load,
                                           std::span<const MemberToSolve> members, Worker& worker);

}  // namespace bucklemap::detail
