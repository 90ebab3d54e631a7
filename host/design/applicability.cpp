#include "host/design/applicability.hpp"

namespace bucklemap::detail {
namespace {

/// Between an element's edge and one of its neighbours.
struct Bend {
  /// Of the mid-line; 0 if it is sharp.
  double radius;
  double turn;

  Bend(const std::vector<Element>& elements, const Element& element, std::size_t edge,
       const std::pair<std::size_t, std::size_t>& neighbour) {
    const Element& other = elements[neighbour.first];
    const Vector2<double> gap =
        other.edges.at(neighbour.second).place - element.edges.at(edge).place;
    turn =
        std::acos(clamp(-dot(element.inwards(edge), other.inwards(neighbour.second)), -1.0, 1.0));
    // Between elements that are nearly in line lies a stiffener, not a bend.
    radius = turn > pi / 18 ? sqrt(dot(gap, gap)) / (2 * std::sin(turn / 2)) : 0;
  }
};

double outside_width(const std::vector<Element>& elements, const Element& element) {
  double width = element.width();
  for (std::size_t edge = 0; edge < 2; ++edge) {
    if (element.edges.at(edge).neighbours.empty()) continue;
    const Bend bend(elements, element, edge, element.edges.at(edge).neighbours.front());
    width += (bend.radius + element.thickness / 2) * std::tan(min(bend.turn, pi / 2) / 2);
  }
  return width;
}

/// The outstand at this edge, if it is alone there and the element's other edge is on a web.
const Element* lip_at(const std::vector<Element>& elements, const Element& element,
                      std::size_t edge) {
  const auto is_outstand = [&elements](const auto& other) {
    return elements[other.first].is_outstand();
  };
  const auto& here = element.edges.at(edge).neighbours;
  const bool is_lip = here.size() == 1 && is_outstand(here.front()) &&
                      !std::ranges::all_of(element.edges.at(1 - edge).neighbours, is_outstand);
  return is_lip ? &elements[here.front().first] : nullptr;
}

}  // namespace

std::vector<LimitedRatio> limited_ratios(const std::vector<Element>& elements) {
  LimitedRatio stiffened{"w/t", "stiffened element in compression", 500};
  LimitedRatio web{"h/t", "web in bending", 300};
  LimitedRatio flange{"b/t", "flange with a lip", 160};
  LimitedRatio outstand{"d/t", "lip or unstiffened element", 60};
  LimitedRatio radius{"R/t", "inside radius", 20};
  LimitedRatio lip{"d/b", "lip over flange, outside", 0.7};
  const auto note = [](LimitedRatio& ratio, double value) {
    ratio.value = max(ratio.value, value);
  };

  for (const Element& element : elements) {
    const auto [least, most] = std::minmax(element.edges[0].stress, element.edges[1].stress);
    const double slenderness = most > 1e-9 ? flat_width(elements, element) / element.thickness : 0;
    bool is_flange = false;
    for (std::size_t edge = 0; edge < 2; ++edge) {
      for (const auto& neighbour : element.edges.at(edge).neighbours)
        note(radius, Bend(elements, element, edge, neighbour).radius / element.thickness - 0.5);
      const Element* stiffener = lip_at(elements, element, edge);
      if (stiffener == nullptr || element.edges.at(edge).stress <= 0) continue;
      is_flange = true;
      note(lip, outside_width(elements, *stiffener) / outside_width(elements, element));
    }
    note(element.is_outstand() ? outstand
         : is_flange           ? flange
         : least < 0           ? web
                               : stiffened,
         slenderness);
  }
  return {stiffened, web, flange, outstand, radius, lip};
}

bool has_stiffeners(const std::vector<Element>& elements, const Topology& topology) {
  const auto inner = std::ranges::count(elements, false, &Element::is_outstand);
  return static_cast<std::size_t>(inner) > 3 * topology.parts + topology.cells();
}

}  // namespace bucklemap::detail
