#include "host/design/elastic/shear_webs.hpp"

#include <algorithm>

namespace bucklemap::detail {
namespace {

/// A lip alone holds an edge only if it is ten times as stiff as the web is across its depth.
bool is_supported(const std::vector<Element>& elements, const Element& web,
                  const Element::Edge& edge) {
  if (edge.neighbours.size() != 1) return !edge.neighbours.empty();
  const Element& other = elements[edge.neighbours.front().first];
  const double lip_inertia = other.thickness * cube(outside_width(elements, other)) / 3;
  return !other.is_outstand() || lip_inertia >= 10 * web.width() * cube(web.thickness) / 12;
}

}  // namespace

std::optional<ShearWebs> ShearWebs::of(const std::vector<Element>& elements,
                                       const Section<double>& section,
                                       const Vector2<double>& side) {
  const auto height = [&side](const Vector2<double>& node) { return dot(side, node); };
  const auto [lowest, highest] = std::ranges::minmax(section.nodes, {}, height);
  ShearWebs webs;
  for (const Element& element : elements) {
    const double rise = abs(height(element.span()));
    const double cosine = rise / element.width();
    const bool is_web = is_supported(elements, element, element.edges[0]) &&
                        is_supported(elements, element, element.edges[1]);
    if (!is_web || square(cosine) < 0.5 || 2 * rise <= height(highest - lowest)) continue;
    const double depth = flat_width(elements, element);
    webs.area += depth * element.thickness * cosine;
    webs.slenderness = max(webs.slenderness, depth / element.thickness);
  }
  if (webs.area == 0) return {};
  return webs;
}

}  // namespace bucklemap::detail
