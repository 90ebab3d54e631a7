#pragma once

#include <bucklemap/detail/section/drawn_shape.hpp>
#include "host/config/parameters.hpp"
#include "host/section/geometry/topology.hpp"

namespace bucklemap::detail {

/// As the user drew it.
struct CustomSection {
  /// A node that moves is at a place that is typical of it.
  Section<double> outline;
  std::vector<DrawnShape::Corner> corners;

  bool moves(const MidLine<double>& wall) const {
    return corners[wall.from].moves() || corners[wall.to].moves();
  }
};

/// A coordinate becomes a parameter if it is swept, or is given by its own name. Refuses bad
/// geometry among the walls that do not move, naming the wall or the node.
CustomSection read_custom_section(Parameters& parameters, const Value& nodes, const Value& walls);

/// A symmetry of the walls and the stress, if there is one through the middle of a wall. Only walls
/// of one kind are alike.
SectionSymmetry find_symmetry(const Section<double>& section, const std::vector<int>& kinds);

}  // namespace bucklemap::detail
