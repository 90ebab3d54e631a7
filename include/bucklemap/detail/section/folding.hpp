// From the legs of a folded sheet to its nodes and walls.
#pragma once

#include <array>

#include <bucklemap/detail/numeric/elementary.hpp>
#include <bucklemap/detail/section/contact.hpp>

namespace bucklemap::detail {

/// A rounded bend.
template <class Number>
struct Arc {
  /// The radius is measured to the mid-line, and is 0 if the bend is sharp.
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

/// One straight part of a folded sheet, and the bend that follows it.
template <class Number>
struct Leg {
  /// As it is given: up to the sharp corners at its ends, or to the crown of a hem.
  Number length;
  Vector2<Number> direction;
  Number thickness;
  /// In radians, anticlockwise.
  Number turn;
  /// How many flat walls make the bend.
  int chords;
  /// The bend is of half a turn, so the next leg runs back beside this one.
  bool is_hem;
  /// The lengths on both sides of the bend run to its outer face, and not to its mid-line.
  bool is_outside;

  // These follow from the rest.
  Number mid_line_length;
  Arc<Number> arc;
  std::size_t wall;
};

/// Lays legs end to end as walls. The numbers of nodes and walls do not depend on the lengths.
template <class Number, template <class...> class List>
class Folding {
 public:
  enum class Ends : std::uint8_t {
    plain,
    /// The first and last legs are lips, which may end within their bends.
    lipped,
    /// They meet, in one more bend.
    closed,
  };

  /// `radius` is inside. At 0 every bend is sharp.
  BUCKLEMAP_INLINE Folding(List<Leg<Number>>& legs, Ends ends, const Number& radius,
                           Section<Number, List>& section)
      : legs_(legs), ends_(ends), radius_(radius), section_(section) {}

  /// With leg `anchor` starting at the origin of the sharp outline.
  BUCKLEMAP_INLINE Misfit fold(std::size_t anchor) const {
    for (Leg<Number>& leg : legs_) {
      leg.mid_line_length = leg.length;
      leg.arc = {};
    }
    for (std::size_t i = 0; i < bend_count(); ++i) allow_for_bend(legs_[i], after(i));
    if (ends_ == Ends::lipped) stop_arcs_at_tips();

    Vector2<Number> corner{Number(0.0), Number(0.0)};
    for (std::size_t i = anchor; i-- > 0;) {
      corner = corner - legs_[i].mid_line_length * legs_[i].direction;
      if (legs_[i].is_hem) corner = corner - across_hem(i);
    }
    const Misfit misfit = add_walls(corner);
    finish_ends();
    return misfit;
  }

  /// Looks for walls that cross, in an open sheet that has been folded.
  BUCKLEMAP_INLINE Misfit find_crossing(double slack) const {
    for (std::size_t first = 0; first < legs_.size(); ++first) {
      // A path whose headings lie within half a turn never comes back on itself.
      double heading = 0;
      double least = 0;
      double most = 0;
      for (std::size_t second = first + 1; second < legs_.size(); ++second) {
        heading += value_of(legs_[second - 1].turn);
        least = min(least, heading);
        most = max(most, heading);
        if (most - least <= pi + 1e-9) continue;
        if (walls_meet(with_next_bend(first), with_bend_before(second), slack))
          return {Misfit::Kind::crossing, first, second};
      }
      if (most - least <= pi + 1e-9) break;
    }
    return {};
  }

 private:
  BUCKLEMAP_INLINE std::size_t bend_count() const {
    return ends_ == Ends::closed ? legs_.size() : legs_.size() - 1;
  }
  BUCKLEMAP_INLINE Leg<Number>& after(std::size_t i) const {
    return legs_[i + 1 < legs_.size() ? i + 1 : 0];
  }
  BUCKLEMAP_INLINE Leg<Number>& before(std::size_t i) const {
    return legs_[(i > 0 ? i : legs_.size()) - 1];
  }

  BUCKLEMAP_INLINE Number mid_line_radius(const Leg<Number>& leg, const Leg<Number>& next) const {
    return radius_ + 0.25 * (leg.thickness + next.thickness);
  }

  /// From the end of a hem's first leg to the start of its second. With no radius they are a
  /// thickness apart, so that their faces touch.
  BUCKLEMAP_INLINE Vector2<Number> across_hem(std::size_t i) const {
    const Leg<Number>& leg = legs_[i];
    const bool exists = leg.length > 0.0 && after(i).length > 0.0;
    const double side = !exists ? 0 : leg.turn > 0.0 ? 2 : -2;
    return (side * mid_line_radius(leg, after(i))) *
           Vector2<Number>{-leg.direction.y, leg.direction.x};
  }

  BUCKLEMAP_INLINE void allow_for_bend(Leg<Number>& leg, Leg<Number>& next) const {
    const bool is_rounded = leg.chords > 0 && radius_ > 0.0;
    if (!(leg.is_outside || is_rounded) || !(leg.length > 0.0 && next.length > 0.0)) return;
    const Number cosine = dot(leg.direction, next.direction);
    const Number sine = abs(cross(leg.direction, next.direction));
    if (leg.is_outside && leg.is_hem) {
      leg.mid_line_length = leg.mid_line_length - 0.5 * leg.thickness;
      next.mid_line_length = next.mid_line_length - 0.5 * next.thickness;
    } else if (leg.is_outside && sine > 1e-9) {
      leg.mid_line_length =
          leg.mid_line_length - 0.5 * (next.thickness - cosine * leg.thickness) / sine;
      next.mid_line_length =
          next.mid_line_length - 0.5 * (leg.thickness - cosine * next.thickness) / sine;
    }
    if (!is_rounded) return;
    const Number radius = mid_line_radius(leg, next);
    const Number cut = leg.is_hem ? radius : radius * sine / (1.0 + cosine);
    leg.arc = {radius, abs(leg.turn), cut, cut};
  }

  BUCKLEMAP_INLINE void stop_arcs_at_tips() const {
    Leg<Number>& inner = legs_[legs_.size() - 2];
    Number& first = legs_.front().mid_line_length;
    Number& last = legs_.back().mid_line_length;
    // A lip of just no length keeps its derivative, which shows that it is growing.
    if (first < 0.0) first = Number(0.0);
    if (last < 0.0) last = Number(0.0);
    if (Arc<Number>& arc = legs_.front().arc; first < arc.cut_before && !legs_.front().is_hem) {
      arc.cut_after = arc.stop_at(first);
      arc.cut_before = first;
    }
    if (Arc<Number>& arc = inner.arc; last < arc.cut_after && !inner.is_hem) {
      arc.cut_before = arc.stop_at(last);
      arc.cut_after = last;
    }
  }

  /// It runs from the node of its own number to the next.
  BUCKLEMAP_INLINE void set_wall(std::size_t wall, const Vector2<Number>& end,
                                 const Number& thickness) const {
    section_.walls[wall] = {wall, wall + 1, thickness};
    section_.nodes[wall + 1] = end;
  }

  BUCKLEMAP_INLINE Misfit add_walls(Vector2<Number> corner) const {
    std::size_t walls = 0;
    for (Leg<Number>& leg : legs_) {
      leg.wall = walls;
      walls += 1 + static_cast<std::size_t>(leg.chords);
    }
    section_.walls.resize(walls);
    section_.nodes.resize(walls + 1);
    section_.nodes.front() = corner + before(0).arc.cut_after * legs_.front().direction;
    Misfit misfit;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      const Leg<Number>& leg = legs_[i];
      const Number flat = leg.mid_line_length - before(i).arc.cut_after - leg.arc.cut_before;
      if (!(flat >= -1e-12 * leg.thickness)) misfit = {Misfit::Kind::too_narrow, i};
      corner = corner + leg.mid_line_length * leg.direction;
      set_wall(leg.wall, corner - leg.arc.cut_before * leg.direction, leg.thickness);
      if (leg.chords > 0) add_chords(i);
      if (leg.is_hem) corner = corner + across_hem(i);
    }
    return misfit;
  }

  BUCKLEMAP_INLINE void add_chords(std::size_t i) const {
    const Leg<Number>& leg = legs_[i];
    const Number turn = leg.turn < 0.0 ? -leg.arc.angle : leg.arc.angle;
    // The first lip's arc begins part of the way round.
    const Vector2<Number> start =
        ends_ == Ends::lipped && i == 0 && value_of(turn) != value_of(leg.turn)
            ? leg.direction.turned(unit_vector(leg.turn - turn))
            : leg.direction;
    const Vector2<Number> half_step = unit_vector(turn * (0.5 / leg.chords));
    const Number thickness = 0.5 * (leg.thickness + after(i).thickness);
    Vector2<Number> chord = (2.0 * leg.arc.radius * abs(half_step.y)) * start.turned(half_step);
    if (leg.is_hem && !(leg.arc.radius > 0.0)) chord = Number(1.0 / leg.chords) * across_hem(i);
    for (std::size_t wall = leg.wall + 1; wall <= leg.wall + static_cast<std::size_t>(leg.chords);
         ++wall) {
      set_wall(wall, section_.nodes[wall] + chord, thickness);
      chord = chord.turned(half_step).turned(half_step);
    }
  }

  BUCKLEMAP_INLINE void finish_ends() const {
    const std::size_t last = section_.nodes.size() - 1;
    if (ends_ == Ends::closed) {
      section_.nodes.pop_back();
      section_.walls.back().to = 0;
    }
    if (ends_ != Ends::lipped) return;
    if (legs_.front().chords > 0) section_.keep_flat_at_tip(0, 1, 2);
    if (legs_[legs_.size() - 2].chords > 0) section_.keep_flat_at_tip(last, last - 1, last - 2);
  }

  /// Some walls in a row, by the nodes at their two ends.
  struct Run {
    std::size_t start, end;
  };

  BUCKLEMAP_INLINE Run with_next_bend(std::size_t leg) const {
    return {legs_[leg].wall, legs_[leg + 1].wall};
  }
  BUCKLEMAP_INLINE Run with_bend_before(std::size_t leg) const {
    return {legs_[leg - 1].wall + 1, legs_[leg].wall + 1};
  }

  BUCKLEMAP_INLINE bool walls_meet(const Run& first, const Run& second, double slack) const {
    const auto place = [this](std::size_t node) { return value_of(section_.nodes[node]); };
    const auto [a_start, a_end] = first;
    const auto [b_start, b_end] = second;
    Bounds a_bounds;
    Bounds b_bounds;
    for (std::size_t a = a_start; a <= a_end; ++a) a_bounds.include(place(a));
    for (std::size_t b = b_start; b <= b_end; ++b) b_bounds.include(place(b));
    if (a_bounds.is_clear_of(b_bounds, slack)) return false;
    for (std::size_t a = a_start; a < a_end; ++a) {
      for (std::size_t b = b_start; b < b_end; ++b) {
        if (WallLine{place(a), place(a + 1)}.meets({place(b), place(b + 1)}, slack)) return true;
      }
    }
    return false;
  }

  List<Leg<Number>>& legs_;
  Ends ends_;
  Number radius_;
  Section<Number, List>& section_;
};

}  // namespace bucklemap::detail
