#include "host/design/elastic/section/shallow_folds.hpp"

#include <cmath>

namespace bucklemap::detail {

namespace {

/// How far the far edge of `element` stands from the plane of `other`.
double depth_from(const Element& other, const Element& element, std::size_t near_edge) {
  return abs(cross(other.inwards(0), element.edges.at(1 - near_edge).place - other.edges[0].place));
}

}  // namespace

FlatSet shallow_folds(const std::vector<Element>& elements, const Flats& flats) {
  const double in_line = std::cos(0.99 * pi / 180);
  FlatSet shallow;
  for (const Element& element : elements) {
    for (std::size_t edge = 0; edge < 2; ++edge) {
      for (const auto& [number, side] : element.edges.at(edge).neighbours) {
        const Element& other = elements[number];
        const double least = (2 - 1e-9) * min(element.thickness, other.thickness);
        const bool runs_on = dot(element.inwards(edge), other.inwards(side)) < -in_line;
        // Two flats that have moved into line still have a fold between them.
        const bool is_fold = element.flat != other.flat &&
                             flats.may_run_on.contains(element.flat) &&
                             flats.may_run_on.contains(other.flat);
        if (runs_on && !is_fold && min(element.width(), other.width()) > least) continue;
        const double depth =
            min(depth_from(other, element, edge), depth_from(element, other, side));
        if (depth >= least) continue;
        shallow.set(
            std::min(std::pair(element.width(), element.flat), {other.width(), other.flat}).second);
      }
    }
  }
  return shallow;
}

}  // namespace bucklemap::detail
