#include "host/section/parts.hpp"

namespace bucklemap::detail {

Groups parts_of(const Section<double>& section) {
  Groups parts(section.nodes.size());
  for (const auto& wall : section.walls) parts.join(wall.from, wall.to);
  return parts;
}

std::vector<std::size_t> first_nodes_of_parts(const Section<double>& section) {
  Groups parts = parts_of(section);
  std::vector<bool> seen(section.nodes.size());
  std::vector<std::size_t> first_nodes;
  for (std::size_t node = 0; node < seen.size(); ++node) {
    if (!seen[parts.leader(node)]) first_nodes.push_back(node);
    seen[parts.leader(node)] = true;
  }
  return first_nodes;
}

}  // namespace bucklemap::detail
