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
};

/// With a `symmetry`, which needs an open section without supports, it covers one half.
Route plan_route(const Topology& topology, const std::vector<Support>& supports,
                 const SectionSymmetry& symmetry);

}  // namespace bucklemap::detail
