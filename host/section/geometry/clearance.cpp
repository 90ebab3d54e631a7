#include "host/section/geometry/clearance.hpp"

#include <algorithm>

#include "host/section/geometry/parts.hpp"

namespace bucklemap::detail {
namespace {

/// The length of the way along the walls to each node, or infinity where that is beyond `reach`.
std::vector<double> ways_from(const Section<double>& section, std::size_t start, double reach) {
  const std::vector<std::vector<std::size_t>> meeting = walls_at_nodes(section);
  std::vector<double> ways(section.nodes.size(), infinity);
  ways[start] = 0;
  for (std::vector<std::size_t> open{start}; !open.empty();) {
    const std::size_t node = open.back();
    open.pop_back();
    for (const std::size_t wall : meeting[node]) {
      const std::size_t next = section.walls[wall].other_end(node);
      const double way = ways[node] + section.width(section.walls[wall]);
      if (way > reach || way >= ways[next]) continue;
      ways[next] = way;
      open.push_back(next);
    }
  }
  return ways;
}

}  // namespace

/// Two straight lines that do not cross are nearest at an end of one.
double clearance_of(const Section<double>& section) {
  constexpr double corner = 2;
  std::vector<double> thickness(section.nodes.size());
  for (const MidLine<double>& wall : section.walls) {
    for (const std::size_t node : {wall.from, wall.to})
      thickness[node] = max(thickness[node], wall.thickness);
  }
  double least = corner;
  for (const MidLine<double>& wall : section.walls) {
    const double width = section.width(wall);
    if (!(width > 0)) continue;
    const Vector2<double> axis = (1 / width) * section.span(wall);
    for (std::size_t node = 0; node < section.nodes.size(); ++node) {
      const Vector2<double> place =
          (section.nodes[node] - section.nodes[wall.from]).seen_from(axis);
      const double along = std::clamp(place.x, 0.0, width);
      const double steel = (thickness[node] + wall.thickness) / 2;
      const double gap = sqrt(square(place.x - along) + square(place.y)) / steel;
      if (gap >= least || node == wall.from || node == wall.to) continue;
      const std::vector<double> ways = ways_from(section, node, corner * steel);
      if (min(ways[wall.from] + along, ways[wall.to] + width - along) > corner * steel) least = gap;
    }
  }
  return least;
}

}  // namespace bucklemap::detail
