#pragma once

#include "host/design/elastic/member/free_end.hpp"
#include "host/design/strength/design.hpp"

namespace bucklemap::detail {

/// What has been solved for members with one set of supports.
struct SolvedMembers {
  SectionCache sections;
  CurveCache curves;
  FreeEndCache free_ends;

  std::size_t size() { return sections.size() + curves.size() + free_ends.size(); }
};

/// A free end's buckle is slow to solve, and only rises as springs stiffen. So the members that are
/// solved for comparison, on stiffer springs, leave it out.
enum class WithFreeEnd : bool { no, yes };

/// Lowers the strength of each design under one load case to the bound that the buckles of its real
/// member set. The inputs have a length, and each design has its named strengths.
void bound_strengths(const CurveFinder& finder, std::span<const MemberToSolve> members,
                     std::span<Design* const> designs, WithFreeEnd free_end, SolvedMembers& solved,
                     Worker& worker);

}  // namespace bucklemap::detail
