#pragma once

#include <optional>
#include <span>

#include <bucklemap/detail/numeric/elementary.hpp>
#include <bucklemap/detail/section/contact.hpp>

namespace bucklemap::detail {

/// Calls `visit(i, offset)` for each node of a rounded corner, from the start of its arc. An offset
/// is from the sharp corner, in radii. `cut` is the tangent of half the turn, and `unit` gives the
/// cosine and the sine of an angle.
template <class Number, class Unit, class Visit>
BUCKLEMAP_INLINE void for_each_arc_node(const Vector2<Number>& arriving, const Number& turn,
                                        const Number& cut, int chords, const Unit& unit,
                                        const Visit& visit) {
  const Number step = turn / Number(1.0 * chords);
  const Number chord = 2.0 * unit(0.5 * abs(step)).y;
  Vector2<Number> offset = -cut * arriving;
  for (int i = 0; i <= chords; ++i) {
    visit(i, offset);
    offset = offset.plus(chord, arriving.turned(unit((i + 0.5) * step)));
  }
}

/// A custom section, whose corners may be rounded and whose nodes may move. It borrows its tables.
struct DrawnShape {
  /// One of the user's nodes. A coordinate that has a parameter is not taken from `place`.
  struct Corner {
    Vector2<double> place;
    std::optional<std::size_t> x = {}, y = {};

    BUCKLEMAP_INLINE bool moves() const { return x || y; }
  };
  /// A node is at its corner, plus `offset` times the mid-line's radius.
  struct Place {
    std::size_t corner;
    Vector2<double> offset;
    double half_thickness;
  };
  /// A rounded corner whose angle may change, so that the offsets of its nodes are not used. The
  /// middle of its arc has the corner's number, and its other nodes are numbered from `first_node`.
  struct MovingArc {
    std::size_t before, corner, after, first_node;
  };
  /// A wall from a free edge to a rounded corner, and the far end of that corner's first chord.
  struct Tip {
    std::size_t edge, inner, next;
  };

  std::span<const Corner> corners;
  std::span<const Place> places;
  std::span<const MovingArc> moving_arcs;
  /// The user's come first, and then the chords of the corners.
  std::span<const MidLine<double>> walls;
  std::span<const Tip> tips;
  /// How many walls are the user's.
  std::size_t straight_walls = 0;
  /// To each rounded corner.
  int chords = 0;
  /// The inside radius; at 0 every corner is sharp.
  std::optional<std::size_t> radius;

  /// Fills the nodes and walls, even if they have a misfit.
  template <class Number, template <class...> class List>
  BUCKLEMAP_OUTLINE Misfit build(std::span<const Number> point,
                                 Section<Number, List>& section) const {
    section.nodes.clear();
    section.walls.clear();
    for (const auto& [corner, offset, half_thickness] : places) {
      const Vector2<Number> sharp = corner_at(point, corner);
      const Number mid_line = mid_line_radius(point, half_thickness);
      section.nodes.push_back({sharp.x + offset.x * mid_line, sharp.y + offset.y * mid_line});
    }
    for (const MovingArc& arc : moving_arcs) round_moving_corner(point, arc, section);
    for (const auto& wall : walls)
      section.walls.push_back({wall.from, wall.to, Number(wall.thickness)});

    if (const Misfit misfit = check_moving_walls(point)) return misfit;
    for (std::size_t i = 0; i < straight_walls; ++i) {
      const WallLine line = sharp_wall(point, i);
      const Vector2<double> sharp = line.end - line.start;
      if (!(dot(value_of(section.span(section.walls[i])), sharp) >= -1e-12 * dot(sharp, sharp)))
        return {Misfit::Kind::too_narrow, i};
    }
    for (const auto& [edge, inner, next] : tips) section.keep_flat_at_tip(edge, inner, next);
    return {};
  }

 private:
  template <class Number>
  BUCKLEMAP_INLINE Vector2<Number> corner_at(std::span<const Number> point,
                                             std::size_t number) const {
    const auto& [place, x, y] = corners[number];
    return {x ? point[*x] : Number(place.x), y ? point[*y] : Number(place.y)};
  }

  template <class Number>
  BUCKLEMAP_INLINE Number mid_line_radius(std::span<const Number> point,
                                          double half_thickness) const {
    return radius && point[*radius] > 0.0 ? point[*radius] + half_thickness : Number(0.0);
  }

  template <class Number>
  BUCKLEMAP_INLINE WallLine sharp_wall(std::span<const Number> point, std::size_t wall) const {
    return {value_of(corner_at(point, places[walls[wall].from].corner)),
            value_of(corner_at(point, places[walls[wall].to].corner))};
  }

  BUCKLEMAP_INLINE bool moves(std::size_t wall) const {
    return corners[places[walls[wall].from].corner].moves() ||
           corners[places[walls[wall].to].corner].moves();
  }

  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE void round_moving_corner(std::span<const Number> point, const MovingArc& arc,
                                            Section<Number, List>& section) const {
    const auto direction = [&](std::size_t from, std::size_t to) {
      const Vector2<Number> span = corner_at(point, to) - corner_at(point, from);
      return (1.0 / sqrt(dot(span, span))) * span;
    };
    const Vector2<Number> arriving = direction(arc.before, arc.corner);
    const Vector2<Number> turn = direction(arc.corner, arc.after).seen_from(arriving);
    const Number cut = abs(turn.y) / (1.0 + turn.x);
    const Number angle = angle_of_half_tangent(cut);
    const Number mid_line = mid_line_radius(point, places[arc.corner].half_thickness);
    std::size_t next = arc.first_node;
    for_each_arc_node(
        arriving, turn.y < 0.0 ? -angle : angle, cut, chords,
        [](const Number& of) { return unit_vector(of); },
        [&](int i, const Vector2<Number>& offset) {
          section.nodes[i == chords / 2 ? arc.corner : next++] =
              corner_at(point, arc.corner) + mid_line * offset;
        });
  }

  /// Nodes that cannot move were checked as they were read.
  template <class Number>
  BUCKLEMAP_INLINE Misfit check_moving_walls(std::span<const Number> point) const {
    Bounds whole;
    for (std::size_t i = 0; i < corners.size(); ++i) whole.include(value_of(corner_at(point, i)));
    const double slack = 1e-9 * max(whole.high.x - whole.low.x, whole.high.y - whole.low.y);
    for (std::size_t i = 0; i < straight_walls; ++i) {
      if (!moves(i)) continue;
      const WallLine line = sharp_wall(point, i);
      if (!(dot(line.end - line.start, line.end - line.start) > square(slack)))
        return {Misfit::Kind::too_narrow, i};
      for (std::size_t j = 0; j < straight_walls; ++j) {
        if ((j < i || !moves(j)) && line.meets(sharp_wall(point, j), slack))
          return {Misfit::Kind::crossing, i, j};
      }
    }
    return {};
  }
};

}  // namespace bucklemap::detail
