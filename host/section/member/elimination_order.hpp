#pragma once

#include <bucklemap/detail/section/exact_inputs.hpp>

#include "host/section/member/supports.hpp"

namespace bucklemap::detail {

/// The order in which the exact method condenses a section.
struct EliminationOrder {
  Program program;
  /// As in `ExactInputs`.
  std::vector<Stretch> stretches;
  std::vector<SpringInput> springs;
  std::vector<std::size_t> gaps;

  /// It borrows from this.
  ExactInputs inputs(const MemberForm& member) const { return {member, stretches, springs, gaps}; }
};

/// Whether the program is to carry loads on the flats, if the section has few enough.
enum class WithFlats : std::uint8_t { no, yes };

/// With a `symmetry`, which needs an open section without supports, it covers one half.
EliminationOrder plan_elimination(const Topology& topology, const std::vector<Support>& supports,
                                  const SectionSymmetry& symmetry,
                                  WithFlats with_flats = WithFlats::no);

}  // namespace bucklemap::detail
