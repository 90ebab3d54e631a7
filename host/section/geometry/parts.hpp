#pragma once

#include <bucklemap/detail/section/section.hpp>

#include "host/section/geometry/groups.hpp"

namespace bucklemap::detail {

/// The nodes of each separate part are a group.
Groups parts_of(const Section<double>& section);

/// One node of each separate part.
std::vector<std::size_t> first_nodes_of_parts(const Section<double>& section);

/// For each node, the numbers of the walls that meet there.
std::vector<std::vector<std::size_t>> walls_at_nodes(const Section<double>& section);

/// The separate part that has this node, with its nodes numbered afresh and no stresses.
Section<double> part_with(const Section<double>& section, std::size_t node);

/// Returns the moments of each separate part, about its own centroid.
std::vector<AreaMoments<double>> moments_of_parts(const Section<double>& section);

/// The least principal radius of gyration of any one part.
double least_gyration_of_a_part(const Section<double>& section);

}  // namespace bucklemap::detail
