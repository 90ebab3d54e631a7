#pragma once

#include <array>
#include <span>

#include <bucklemap/detail/numeric/elementary.hpp>
#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

inline constexpr std::size_t max_legs = 5;

/// One straight part of a folded sheet, up to the sharp corners at its ends.
template <class Number>
struct Leg {
  Number length;
  Vector2<Number> direction;
  Number thickness;
  /// Of the bend that follows it, in radians, anticlockwise.
  Number turn;
};

template <class Number>
struct Folding {
  bool closed = false;
  /// The first and last legs are lips, which may end within their bends.
  bool lipped = false;
  /// Lengths run to the outer faces of the bends, not to the mid-lines.
  bool outside = false;
  /// Chords to each bend; 0 if bends are sharp.
  int segments = 0;
  /// Inside; at 0 a bend is sharp.
  Number radius{0.0};
};

/// A rounded bend.
template <class Number>
struct Arc {
  /// Of the mid-line; 0 if the bend is sharp.
  Number radius{0.0};
  /// Its angle, with no sign.
  Number angle{0.0};
  /// What it takes from the leg before it, and from the one after.
  Number cut_before{0.0}, cut_after{0.0};

  /// Where a lip is too short for the whole bend, the arc stops at the lip's tip. Returns what it
  /// takes from the other leg.
  BUCKLEMAP_INLINE Number stop_at(const Number& lip) {
    const auto [cosine, sine] = unit_vector(angle);
    angle = lip > 0.0 ? angle_of_versine(lip * sine / radius) : Number(0.0);
    return radius * unit_vector(angle).y - lip * cosine;
  }
};

/// Whether the first or the last wall of a folded sheet crosses another, or lies on one.
template <class Number, template <class...> class List>
BUCKLEMAP_OUTLINE bool lip_meets_a_wall(const Section<Number, List>& section) {
  const double slack = 1e-9 * value_of(section.size());
  const auto place = [&section](std::size_t node) {
    return Vector2<double>{value_of(section.nodes[node].x), value_of(section.nodes[node].y)};
  };
  for (const std::size_t lip : {std::size_t{0}, section.walls.size() - 1}) {
    const Vector2<double> span = place(lip + 1) - place(lip);
    const double width = sqrt(dot(span, span));
    for (std::size_t other = 0; width > slack && other < section.walls.size(); ++other) {
      if (other == lip) continue;
      // In the lip's own axes, where it runs from 0 to `width` along x.
      const Vector2<double> p = (place(other) - place(lip)).seen_from((1 / width) * span);
      const Vector2<double> q = (place(other + 1) - place(lip)).seen_from((1 / width) * span);
      if (abs(p.y) < slack && abs(q.y) < slack) {
        if (min(max(p.x, q.x), width) - max(min(p.x, q.x), 0.0) > slack) return true;
      } else if (min(p.y, q.y) < slack && max(p.y, q.y) > -slack) {
        const double crossing = p.x + (q.x - p.x) * p.y / (p.y - q.y);
        if (crossing > slack && crossing < width - slack) return true;
      }
    }
  }
  return false;
}

/// Lays the legs end to end, with leg `anchor` starting at the origin of the sharp outline. The
/// numbers of nodes and walls do not depend on the lengths. Returns the index of a leg that is too
/// short for its bends, or -1.
template <class Number, template <class...> class List>
BUCKLEMAP_INLINE int fold(std::span<Leg<Number>> legs, std::size_t anchor,
                          const Folding<Number>& folding, Section<Number, List>& section) {
  const std::size_t bends = folding.closed ? legs.size() : legs.size() - 1;
  const Number zero(0.0);
  std::array<Arc<Number>, max_legs> arcs{};
  std::array<Number, max_legs> lengths{};
  for (std::size_t i = 0; i < legs.size(); ++i) lengths[i] = legs[i].length;
  for (std::size_t i = 0; i < bends && (folding.outside || folding.segments > 0); ++i) {
    const std::size_t next = (i + 1) % legs.size();
    if (!(legs[i].length > 0.0 && legs[next].length > 0.0)) continue;
    const Number cosine = dot(legs[i].direction, legs[next].direction);
    const Number sine = abs(cross(legs[i].direction, legs[next].direction));
    if (folding.outside) {
      lengths[i] = lengths[i] - 0.5 * (legs[next].thickness - cosine * legs[i].thickness) / sine;
      lengths[next] =
          lengths[next] - 0.5 * (legs[i].thickness - cosine * legs[next].thickness) / sine;
    }
    if (!(folding.radius > 0.0)) continue;
    const Number radius = folding.radius + 0.25 * (legs[i].thickness + legs[next].thickness);
    const Number cut = radius * sine / (1.0 + cosine);
    arcs[i] = {radius, abs(legs[i].turn), cut, cut};
  }
  if (folding.lipped) {
    Number& first = lengths.front();
    Number& last = lengths[bends];
    first = max(first, zero);
    last = max(last, zero);
    if (Arc<Number>& arc = arcs.front(); first < arc.cut_before) {
      arc.cut_after = arc.stop_at(first);
      arc.cut_before = first;
    }
    if (Arc<Number>& arc = arcs[bends - 1]; last < arc.cut_after) {
      arc.cut_before = arc.stop_at(last);
      arc.cut_after = last;
    }
  }

  const auto cut_before = [&](std::size_t i) {
    return arcs[(i + legs.size() - 1) % legs.size()].cut_after;
  };
  Vector2<Number> corner{zero, zero};
  for (std::size_t i = anchor; i-- > 0;) corner = corner - lengths[i] * legs[i].direction;
  section.nodes.clear();
  section.walls.clear();
  section.nodes.push_back(corner + cut_before(0) * legs[0].direction);
  const auto add_wall = [&section](const Vector2<Number>& end, const Number& thickness) {
    section.walls.push_back({section.nodes.size() - 1, section.nodes.size(), thickness});
    section.nodes.push_back(end);
  };
  int too_short = -1;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const Leg<Number>& leg = legs[i];
    const Arc<Number>& arc = arcs[i];
    if (lengths[i] - cut_before(i) - arc.cut_before < -1e-12 * leg.thickness)
      too_short = static_cast<int>(i);
    corner = corner + lengths[i] * leg.direction;
    add_wall(corner - arc.cut_before * leg.direction, leg.thickness);
    if (i >= bends || folding.segments == 0) continue;
    const Number turn = leg.turn < 0.0 ? -arc.angle : arc.angle;
    // The first lip's arc begins part of the way round.
    const Number missing = folding.lipped && i == 0 ? leg.turn - turn : zero;
    const Vector2<Number> half_turn = unit_vector(turn * (0.5 / folding.segments));
    const Number thickness = 0.5 * (leg.thickness + legs[(i + 1) % legs.size()].thickness);
    Vector2<Number> chord = (2.0 * arc.radius * abs(half_turn.y)) *
                            leg.direction.turned(unit_vector(missing)).turned(half_turn);
    for (int segment = 0; segment < folding.segments; ++segment) {
      add_wall(section.nodes.back() + chord, thickness);
      chord = chord.turned(half_turn).turned(half_turn);
    }
  }
  if (folding.lipped && folding.segments > 0) {
    const std::size_t last = section.nodes.size() - 1;
    section.keep_flat_at_tip(0, 1, 2);
    section.keep_flat_at_tip(last, last - 1, last - 2);
  }
  if (folding.closed) {
    section.nodes.pop_back();
    section.walls.back().to = 0;
  }
  return too_short;
}

}  // namespace bucklemap::detail
