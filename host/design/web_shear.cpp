#include "host/design/web_shear.hpp"

#include "host/section/proportions.hpp"

namespace bucklemap::detail {
namespace {

/// A lip alone holds an edge only if it is ten times as stiff as the web is across its depth.
bool is_held(const std::vector<Element>& elements, const Element& web, const Element::Edge& edge) {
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
    const bool is_web = is_held(elements, element, element.edges[0]) &&
                        is_held(elements, element, element.edges[1]);
    if (!is_web || square(cosine) < 0.5 || 2 * rise <= height(highest - lowest)) continue;
    const double depth = flat_width(elements, element);
    webs.area += depth * element.thickness * cosine;
    webs.slenderness = max(webs.slenderness, depth / element.thickness);
  }
  if (webs.area == 0) return {};
  return webs;
}

WebShear WebShear::of(const ShearWebs& webs, double yield_stress, double modulus, double nu) {
  constexpr double kv = 5.34;
  const double yield = 0.6 * yield_stress * webs.area;
  const double critical = webs.of_section
                              ? webs.of_section->value
                              : kv * modulus * unit_strain(webs.slenderness, nu) * webs.area;
  const double lambda = sqrt(yield / critical);
  const auto by = [&](double value, std::string_view formula) {
    return WebShear{yield, critical, {value, lambda, "G2.1", formula}};
  };
  if (lambda <= 0.815) return by(yield, "Vy, as λv ≤ 0.815");
  if (lambda <= 1.227) return by(0.815 * sqrt(critical * yield), "0.815 √(Vcr Vy)");
  return by(critical, "Vcr, as λv > 1.227");
}

}  // namespace bucklemap::detail
