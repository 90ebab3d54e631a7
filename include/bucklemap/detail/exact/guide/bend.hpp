#pragma once

// A bend is condensed onto its two ends once, as a series that serves every trial: theory (16.4).
// An entry that couples U with another freedom has a factor θ left out.

#include <bucklemap/detail/exact/guide/guide_space.hpp>

namespace bucklemap::detail {

/// The walls of one bend. Its ends are in the axes of the walls beside it, which saves two turns.
struct BendWalls {
  int number;
  int first, end;

  BUCKLEMAP_INLINE int entry_axes() const { return first > 0 ? first - 1 : first; }
  BUCKLEMAP_INLINE int exit_axes(const Program& program) const {
    return end < program.walls ? end : end - 1;
  }
};

/// Its matrix has the freedoms U, V, W and W′ of the bend's start, of the latest node, and of the
/// node before that.
template <class Memory>
class BendCondenser {
  using Real = typename Memory::Real;
  using Number = Series<Real>;

 public:
  BUCKLEMAP_INLINE BendCondenser(const Workspace<Memory>& space, const GuideSpace<Memory>& guide,
                                 const BendWalls& bend)
      : space_(space), guide_(guide), bend_(bend) {}

  BUCKLEMAP_OUTLINE void condense(const Program& program) const {
    const auto direction = [this](int wall) { return space_.wall(wall).direction; };
    clear_rows(start, latest + 4);
    add_chord(bend_.first, start);
    turn(start, direction(bend_.entry_axes()).seen_from(direction(bend_.first)));
    BUCKLEMAP_KEEP_LOOP
    for (int wall = bend_.first + 1; wall < bend_.end; ++wall) {
      turn(latest, direction(wall).seen_from(direction(wall - 1)));
      retire_latest();
      add_chord(wall, inner);
      BUCKLEMAP_KEEP_LOOP
      for (int freedom = 3; freedom >= 0; --freedom) eliminate(inner + freedom);
    }
    turn(latest, direction(bend_.exit_axes(program)).seen_from(direction(bend_.end - 1)));
  }

 private:
  /// The first row of each node.
  static constexpr int start = 0, latest = 4, inner = 8;

  BUCKLEMAP_INLINE static bool is_axial(int freedom) { return freedom % 4 == 0; }

  BUCKLEMAP_INLINE Number at(int i, int j) const {
    return guide_.entry(bend_.number, i > j ? i : j, i > j ? j : i);
  }
  BUCKLEMAP_INLINE void set(int i, int j, const Number& value) const {
    guide_.set_entry(bend_.number, i > j ? i : j, i > j ? j : i, value);
  }

  BUCKLEMAP_INLINE void clear_rows(int first, int end) const {
    BUCKLEMAP_KEEP_LOOP
    for (int row = first; row < end; ++row) {
      BUCKLEMAP_KEEP_LOOP
      for (int column = 0; column <= row; ++column) set(row, column, Number(0.0));
    }
  }

  /// Makes the latest node the inner one.
  BUCKLEMAP_INLINE void retire_latest() const {
    BUCKLEMAP_KEEP_LOOP
    for (int i = 0; i < 4; ++i) {
      BUCKLEMAP_KEEP_LOOP
      for (int j = 0; j < 4; ++j) {
        set(inner + i, start + j, at(latest + i, start + j));
        set(inner + i, latest + j, Number(0.0));
        if (j <= i) set(inner + i, inner + j, at(latest + i, latest + j));
      }
    }
    clear_rows(latest, latest + 4);
  }

  /// From the node `from` to the latest. A chord is so narrow that it needs two bubbles alone.
  BUCKLEMAP_OUTLINE void add_chord(int index, int from) const {
    const Wall<Real> wall = space_.wall(index);
    const StripElement<Real> element = StripElement<Real>::whole(wall, guide_.scales(index));
    const Number one(1.0);
    const Number s = one.times_s();
    const Number p{Real(0.0), Real(0.0), Real(0.0), Real(0.0), Real(1.0), Real(0.0)};
    const TrialPowers<Number> trial{one, s, s, s.times_s(), p, p};

    const auto in_plane = element.membrane_coefficients(wall.membrane, trial);
    ElementMatrix<MembraneShapes, 6, true, Number> membrane(in_plane);
    membrane.template eliminate<5>(membrane.template assemble<5>().inverse());
    membrane.template eliminate<4>(membrane.template assemble<4>().inverse());
    add_action(at_ends<true>(membrane, element.scales.membrane, Real(1.0)), from, latest);

    const auto out_of_plane = element.bending_coefficients(wall.bending, trial);
    ElementMatrix<BendingShapes, 4, true, Number> bending(out_of_plane);
    add_action(at_ends<true>(bending, element.scales.bending, element.half_width), from + 2,
               latest + 2);
  }

  BUCKLEMAP_INLINE void add_action(const EndStiffness<Number>& k, int from, int to) const {
    set(from, from, at(from, from) + k.start.a);
    set(from, from + 1, at(from, from + 1) + k.start.b);
    set(from + 1, from + 1, at(from + 1, from + 1) + k.start.d);
    set(from, to, k.across.a);
    set(from, to + 1, k.across.b);
    set(from + 1, to, k.across.c);
    set(from + 1, to + 1, k.across.d);
    set(to, to, k.end.a);
    set(to, to + 1, k.end.b);
    set(to + 1, to + 1, k.end.d);
  }

  /// Puts one of the two outer nodes in axes that are turned by `angle`.
  BUCKLEMAP_OUTLINE void turn(int node, const Vector2<Real>& angle) const {
    const auto along = [&angle](const Number& v, const Number& w)
                           BUCKLEMAP_LAMBDA { return angle.x * v + angle.y * w; };
    const auto across = [&angle](const Number& v, const Number& w)
                            BUCKLEMAP_LAMBDA { return angle.x * w - angle.y * v; };
    const int v = node + 1;
    const int w = node + 2;
    BUCKLEMAP_KEEP_LOOP
    for (int other = 0; other < inner; ++other) {
      if (other == v || other == w) continue;
      const Number on_v = at(v, other);
      const Number on_w = at(w, other);
      set(v, other, along(on_v, on_w));
      set(w, other, across(on_v, on_w));
    }
    const Number vv = at(v, v);
    const Number vw = at(v, w);
    const Number ww = at(w, w);
    set(v, v, along(along(vv, vw), along(vw, ww)));
    set(v, w, across(along(vv, vw), along(vw, ww)));
    set(w, w, across(across(vv, vw), across(vw, ww)));
  }

  /// The last row that is left. While that is W or W′, it has nothing to do with the latest U or V.
  BUCKLEMAP_OUTLINE void eliminate(int row) const {
    const auto is_coupled = [row](int other) BUCKLEMAP_LAMBDA {
      return row < inner + 2 || (other != latest && other != latest + 1);
    };
    // Copies are known not to change as the scratch space is written.
    const GuideSpace<Memory> guide = guide_;
    const int bend = bend_.number;
    const Number inverse = at(row, row).inverse();
    BUCKLEMAP_KEEP_LOOP
    for (int i = 0; i < row; ++i) {
      if (!is_coupled(i)) continue;
      const Number multiplier = guide.entry(bend, row, i) * inverse;
      const Number with_theta2 = is_axial(i) == is_axial(row) ? multiplier : multiplier.times_s();
      BUCKLEMAP_KEEP_LOOP
      for (int j = 0; j <= i; ++j) {
        if (!is_coupled(j)) continue;
        const Number entry = guide.entry(bend, i, j);
        const Number other = guide.entry(bend, row, j);
        if (is_axial(j) == is_axial(row)) {
          guide.set_entry(bend, i, j, entry.minus(multiplier, other));
        } else {
          guide.set_entry(bend, i, j, entry.minus(with_theta2, other));
        }
      }
    }
  }

  Borrowed<Workspace<Memory>> space_;
  Borrowed<GuideSpace<Memory>> guide_;
  BendWalls bend_;
};

/// Infinite for a bend with a chord of no width, whose series is not a number.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE BendReach<Real> reach_of_bend(const Workspace<Memory>& space,
                                               const BendWalls& bend) {
  Real width(0.0);
  for (int i = bend.first; i < bend.end; ++i) width = width + space.wall(i).width;
  BendReach<Real> reach{Real(0.0), Real(0.0)};
  for (int i = bend.first; i < bend.end; ++i) {
    const Wall<Real> wall = space.wall(i);
    const Real stress = max(abs(wall.start_stress), abs(wall.start_stress + wall.stress_rise));
    // A curved wall's shear resists its bending, and outweighs it where the wall is thin.
    const Real slenderness = 1.0 + 2e-3 * square(width / wall.thickness);
    reach = {max(reach.wave, select(wall.width > 0.0, wall.spread * slenderness, Real(infinity))),
             max(reach.thrust, stress * wall.thickness * wall.bending.across_compliance)};
  }
  return {select(is_finite(reach.wave), square(width) * reach.wave, reach.wave),
          0.55 * square(width) * sqrt(reach.thrust)};
}

/// Fills the guide's arrays from the section in `space`.
template <class Memory>
BUCKLEMAP_OUTLINE void prepare_guide(const Program& program, const Workspace<Memory>& space,
                                     const GuideSpace<Memory>& guide) {
  using Real = typename Memory::Real;
  Real stiffest(0.0);
  Real area(0.0);
  for (int i = 0; i < program.walls; ++i) {
    const Wall<Real> wall = space.wall(i);
    const WallScales<Real> scales = WallScales<Real>::of(wall);
    guide.set_scales(i, scales);
    stiffest =
        max(stiffest, select(wall.width > 0.0, scales.membrane + 3.0 * scales.bending, Real(0.0)));
    area = area + wall.width * wall.thickness;
  }
  guide.set_rounding(5e-16 * stiffest / area);

  for (int i = 0, wall = 0, number = 0; i < program.step_count; ++i) {
    const Step& step = program.steps[i];
    if (step.kind != Step::Kind::wall) continue;
    if (step.chords() > 0) {
      const BendWalls bend{number++, wall, wall + step.chords()};
      guide.set_reach(bend.number, reach_of_bend(space, bend));
      BendCondenser<Memory>(space, guide, bend).condense(program);
    }
    ++wall;
  }
}

}  // namespace bucklemap::detail
