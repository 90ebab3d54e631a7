#pragma once

#include "host/config/value.hpp"
#include "host/section/geometry.hpp"

namespace bucklemap::detail {

/// Refuses bad geometry, naming the wall or the node.
Section<double> read_custom_section(const Value& nodes, const Value& walls);

/// A symmetry of both the walls and the stress, if there is one through the middle of a wall.
SectionSymmetry find_symmetry(const Section<double>& section);

}  // namespace bucklemap::detail
