#pragma once

#include "host/section/section.hpp"
#include "host/section/topology.hpp"

namespace bucklemap::detail {

/// A custom section, whose corners may be rounded. Nodes and walls keep the user's numbers, with a
/// rounded corner's node in the middle of its arc; the arcs' other nodes and their chords follow.
class Drawing {
 public:
  /// `bends` tells for each wall whether it is in a bend. `segments` is 0 to keep corners sharp.
  Drawing(Section<double> outline, std::vector<bool> bends, int segments);

  /// As the user drew it.
  const Section<double>& outline() const { return outline_; }
  const std::vector<bool>& bends() const { return bends_; }
  Topology topology() const;

  /// With this inside radius; 0 leaves every corner sharp. Returns a wall that is too narrow for
  /// its corners, if there is one.
  template <class Number>
  std::optional<std::size_t> build(const Number& radius, Section<Number>& section) const {
    section.nodes.clear();
    section.walls.clear();
    for (const auto& [corner, offset, half_thickness] : places_) {
      const Number mid_line = radius > 0.0 ? radius + half_thickness : Number(0.0);
      section.nodes.push_back({corner.x + offset.x * mid_line, corner.y + offset.y * mid_line});
    }
    for (const auto& [from, to, t] : walls_) section.walls.push_back({from, to, Number(t)});
    for (std::size_t i = 0; i < outline_.walls.size(); ++i) {
      const auto [x, y] = outline_.span(outline_.walls[i]);
      if (dot(section.span(section.walls[i]), {x, y}) < -1e-12 * (x * x + y * y)) return i;
    }
    return {};
  }

 private:
  /// A node is at `corner`, plus `offset` times the mid-line's radius.
  struct Place {
    Vector2<double> corner;
    Vector2<double> offset;
    double half_thickness;
  };

  void round_corner(std::size_t node, std::size_t first, std::size_t second, int segments);
  Flats find_flats() const;

  Section<double> outline_;
  std::vector<bool> bends_;
  std::vector<Place> places_;
  std::vector<MidLine<double>> walls_;
};

}  // namespace bucklemap::detail
