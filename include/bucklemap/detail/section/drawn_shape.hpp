#pragma once

#include <optional>
#include <span>

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// A custom section, whose corners may be rounded.
struct DrawnShape {
  /// A node is at `corner`, plus `offset` times the mid-line's radius.
  struct Place {
    Vector2<double> corner;
    Vector2<double> offset;
    double half_thickness;
  };

  /// A wall from a free edge to a rounded corner, and the far end of that corner's first chord.
  struct Tip {
    std::size_t edge, inner, next;
  };

  std::span<const Place> places;
  /// The user's come first, and then the chords of the corners.
  std::span<const MidLine<double>> walls;
  std::span<const Tip> tips;
  /// How many walls are the user's.
  std::size_t straight_walls = 0;
  /// The inside radius; at 0 every corner is sharp.
  std::optional<std::size_t> radius;

  /// Fills the nodes and walls. Returns a wall that is too narrow for its corners, if one is.
  template <class Number, template <class...> class List>
  BUCKLEMAP_OUTLINE std::optional<std::size_t> build(std::span<const Number> point,
                                                     Section<Number, List>& section) const {
    const Number inside = radius ? point[*radius] : Number(0.0);
    section.nodes.clear();
    section.walls.clear();
    for (const auto& [corner, offset, half_thickness] : places) {
      const Number mid_line = inside > 0.0 ? inside + half_thickness : Number(0.0);
      section.nodes.push_back({corner.x + offset.x * mid_line, corner.y + offset.y * mid_line});
    }
    for (const auto& [from, to, t] : walls) section.walls.push_back({from, to, Number(t)});
    for (std::size_t i = 0; i < straight_walls; ++i) {
      const auto [x, y] = places[walls[i].to].corner - places[walls[i].from].corner;
      if (dot(section.span(section.walls[i]), {x, y}) < -1e-12 * (x * x + y * y)) return i;
    }
    for (const auto& [edge, inner, next] : tips) section.keep_flat_at_tip(edge, inner, next);
    return {};
  }
};

}  // namespace bucklemap::detail
