#pragma once

#include <bucklemap/detail/section/section.hpp>
#include "host/config/value.hpp"
#include "host/section/geometry/topology.hpp"

namespace bucklemap::detail {

/// Refuses bad geometry, naming the wall or the node.
Section<double> read_custom_section(const Value& nodes, const Value& walls);

/// A symmetry of the walls and the stress, if there is one through the middle of a wall. Only walls
/// of one kind are alike.
SectionSymmetry find_symmetry(const Section<double>& section, const std::vector<int>& kinds);

}  // namespace bucklemap::detail
