#pragma once

#include <array>

#include <bucklemap/detail/section/section.hpp>
#include "host/section/geometry/topology.hpp"

namespace bucklemap::detail {

/// As design standards use the word: a flat, from one bend or junction to the next.
struct Element {
  struct Edge {
    Vector2<double> place;
    double stress;
    /// The other elements that meet it, as their number and that of their edge.
    std::vector<std::pair<std::size_t, std::size_t>> neighbours = {};
  };

  std::array<Edge, 2> edges;
  /// The least, if it varies.
  double thickness;
  /// Its number in `Flats`.
  std::size_t flat;

  Vector2<double> span() const { return edges[1].place - edges[0].place; }
  double width() const { return sqrt(dot(span(), span())); }
  /// From one of its edges into it.
  Vector2<double> inwards(std::size_t edge) const {
    return ((edge == 0 ? 1 : -1) / width()) * span();
  }
  bool is_outstand() const { return edges[0].neighbours.empty() || edges[1].neighbours.empty(); }
};

/// Returns the elements that have any width, with the section's stresses.
std::vector<Element> elements_of(const Section<double>& section, const Flats& flats);

/// The width of an element that is clear of its neighbours' thickness, at sharp corners too.
double flat_width(const std::vector<Element>& elements, const Element& element);

/// Between an element's edge and one of its neighbours.
struct ElementBend {
  /// The radius is measured to the mid-line, and is 0 at a sharp corner.
  double radius;
  double turn;

  ElementBend(const std::vector<Element>& elements, const Element& element, std::size_t edge,
              const std::pair<std::size_t, std::size_t>& neighbour);
};

/// With its bends, to their outer faces.
double outside_width(const std::vector<Element>& elements, const Element& element);

}  // namespace bucklemap::detail
