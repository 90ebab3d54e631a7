#pragma once

#include "host/design/elastic/member/free_end.hpp"
#include "host/design/strength/design.hpp"

namespace bucklemap::detail {

/// What has been solved for members with one set of supports.
struct SolvedMembers {
  SectionCache sections;
  CurveCache curves;
  FreeEndCache free_ends;
  /// These are for each load case.
  std::array<BareCache, DesignInputs::max_cases> bare_sections;

  std::size_t size() { return sections.size() + curves.size() + free_ends.size(); }
};

/// A free end's buckle is slow to solve, and only rises as springs stiffen. So the members that are
/// solved for comparison, on stiffer springs, leave it out.
enum class WithFreeEnd : bool { no, yes };

/// The waves at which a member's bound is sought. A member that is designed for a derivative needs
/// only the wave that bounds the member from which it was moved.
struct BoundFocus {
  enum class Kind : std::uint8_t { every_wave, no_wave, longest_wave, near_wave };

  Kind kind = Kind::every_wave;
  double half_wave = not_a_number;

  /// Returns that wave, for the first load case of a member with no supports.
  static BoundFocus of(const Design& design);
};

/// Lowers the strength of each design under one load case to the bound that the buckles of its real
/// member set. The inputs have a length, and each design has its named strengths.
void bound_strengths(const CurveFinder& finder, const std::vector<MemberToSolve>& members,
                     std::span<Design* const> designs, std::span<const BoundFocus> foci,
                     WithFreeEnd free_end, SolvedMembers& solved, Worker& worker);

}  // namespace bucklemap::detail
