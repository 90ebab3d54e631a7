#pragma once

#include "host/section/supports.hpp"

namespace bucklemap::detail {

/// A stretch of one wall, between two fractions of its width, in the direction that it is crossed.
struct Stretch {
  std::size_t wall;
  double from;
  double to;
};

/// The order in which the exact method condenses a section.
struct Route {
  Program program;
  /// For each wall of the program.
  std::vector<Stretch> stretches;
  /// For each spring of the program.
  std::vector<Support> springs;
  /// For each gap of the program, the last node of its part.
  std::vector<std::size_t> gaps;
};

/// Whether the program is to carry loads on the flats, if the section has few enough.
enum class WithFlats : std::uint8_t { no, yes };

/// With a `symmetry`, which needs an open section without supports, it covers one half.
Route plan_route(const Topology& topology, const std::vector<Support>& supports,
                 const SectionSymmetry& symmetry, WithFlats with_flats = WithFlats::no);

}  // namespace bucklemap::detail
