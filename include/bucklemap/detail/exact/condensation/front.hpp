#pragma once

// The stack machine that runs a `Program`. It holds all that lies behind the latest node, and takes
// every step but the crossing of a wall.

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/numeric/scaled.hpp>
#include <bucklemap/detail/transfer/strip_load.hpp>

namespace bucklemap::detail {

/// What the walls crossed so far add up to.
template <class Real>
struct Condensed {
  NodeStiffness<Real> stiffness;
  /// The direction of the axes that `stiffness` is in.
  Vector2<Real> axis;
  /// The product of the pivots, cleared of poles. NaN if a wall could not be crossed.
  Scaled<Real> determinant;
  Real negative_pivots;
  /// The first so many flats are held already. The rest are in the border.
  int held_flats = 0;
};

/// Takes the displacements at a wall's start to the forces at its end, where the wall's plane and
/// its bending do not interact.
template <class Real>
struct PlaneCarry {
  Matrix2<Real> membrane, bending;

  BUCKLEMAP_INLINE NodeVector<Real> operator()(const NodeVector<Real>& moved) const {
    return {membrane.transposed() * moved.membrane, bending.transposed() * moved.bending};
  }
};

template <class Memory>
class Front {
 protected:
  using Real = typename Memory::Real;

  BUCKLEMAP_INLINE Front(const Program& program, const Workspace<Memory>& space)
      : program_(program), space_(space) {}

  /// The border has `extra` unknowns from the start, and `flats` more that are loaded on the way.
  BUCKLEMAP_INLINE void start(int extra, int flats) {
    state_ = {NodeStiffness<Real>::zero(), {Real(1.0), Real(0.0)}, {}, Real(0.0)};
    loaded_ = program_.constraints + extra;
    unknowns_ = loaded_ + flats;
    for (int row = 0; row < unknowns_; ++row) {
      for (int column = row; column < unknowns_; ++column)
        space_.set_corner(row, column, Real(0.0));
    }
  }

  /// Any step but a wall.
  BUCKLEMAP_INLINE void take(const Step& step) {
    if (step.kind == Step::Kind::edge) {
      open_branch();
    } else if (step.kind == Step::Kind::join) {
      join_branches();
    } else if (step.kind == Step::Kind::gap) {
      end_part();
    } else {
      support(step);
    }
  }

  BUCKLEMAP_INLINE void turn_by(const Vector2<Real> turn) {
    state_.stiffness = state_.stiffness.seen_from(turn);
    if (!has_border()) return;
    const Workspace<Memory> space = space_;
    const Unknowns open = open_unknowns();
    const int level = level_;
    for (int i = open.first; i < open.end; i = open.after(i))
      space.set_border(level, i, space.border(level, i).seen_from(turn));
  }

  BUCKLEMAP_INLINE void turn_to(const Vector2<Real>& direction) {
    turn_by(direction.seen_from(state_.axis));
    state_.axis = direction;
  }

  BUCKLEMAP_INLINE bool has_border() const { return open_unknowns().first < loaded_; }

  /// Theory (5.12). By value, so that a CPU can keep these in registers when there is no border.
  template <class Carry>
  BUCKLEMAP_OUTLINE_ON_CPU void carry_border(const Pivot<Real> pivot, const Carry carry,
                                             const Mask<Real> active) {
    // Copies are known not to change as the scratch space is written.
    const Workspace<Memory> space = space_;
    const Unknowns open = open_unknowns();
    const int level = level_;
    for (int row = open.first; row < open.end; row = open.after(row)) {
      const NodeVector<Real> force = space.border(level, row);
      const NodeVector<Real> moved = pivot.solve(force);
      for (int column = row; column < open.end; column = open.after(column)) {
        const Real work = dot(moved, space.border(level, column));
        space.set_corner(row, column, space.corner(row, column) - select(active, work, Real(0.0)));
      }
      const NodeVector<Real> carried = carry(moved);
      space.set_border(level, row,
                       {select_vector(active, carried.membrane, force.membrane),
                        select_vector(active, carried.bending, force.bending)});
    }
  }

  /// A piece's share of its flat's load acts on the nodes at its two ends. `cross` crosses it.
  template <class Cross>
  BUCKLEMAP_INLINE void cross_with_load(int wall, const ClampedLoad<Real>& load,
                                        const Mask<Real>& active, const Cross& cross) {
    const int flat = program_.constraints + program_.flat_of[wall];
    if (flat >= loaded_) loaded_ = flat + 1;
    const auto push = [&](const Vector2<Real>& force) BUCKLEMAP_LAMBDA {
      const NodeVector<Real> before = space_.border(level_, flat);
      space_.set_border(
          level_, flat,
          {select_vector(active, before.membrane + force, before.membrane), before.bending});
    };
    space_.set_corner(flat, flat,
                      space_.corner(flat, flat) + select(active, load.integral, Real(0.0)));
    push(load.start);
    cross();
    push(load.end);
  }

  BUCKLEMAP_INLINE void advance(const NodeStiffness<Real>& next, const Mask<Real>& active) {
    NodeStiffness<Real>& z = state_.stiffness;
    z = {select_matrix(active, next.membrane, z.membrane),
         select_matrix(active, next.coupling, z.coupling),
         select_matrix(active, next.bending, z.bending)};
  }

  BUCKLEMAP_INLINE void count(const Real& factor, const Real& negatives) {
    state_.negative_pivots = state_.negative_pivots + negatives;
    state_.determinant.multiply(factor);
  }

  /// Holds the flats that lie wholly before `next_wall`, so that the border stays narrow. One that
  /// has a force on a waiting branch must wait too.
  BUCKLEMAP_INLINE void hold_flats_before(int next_wall) {
    while (state_.held_flats < program_.flats &&
           program_.last_wall_of[state_.held_flats] < next_wall &&
           (level_ == 0 || program_.constraints + state_.held_flats >= loaded_when_opened_)) {
      const int flat = state_.held_flats++;
      const int unknown = program_.constraints + flat;
      if (unknown >= loaded_) loaded_ = unknown + 1;
      eliminate(unknown, select(space_.flat(flat).inverse_width > 0.0,
                                space_.corner(unknown, unknown), Real(-1.0)));
    }
  }

  BUCKLEMAP_INLINE void eliminate_constraints() {
    loaded_ = unknowns_;
    while (eliminated_ < program_.constraints) {
      const int constraint = eliminated_++;
      eliminate(constraint, space_.corner(constraint, constraint));
    }
  }

  const Program& program_;
  Borrowed<Workspace<Memory>> space_;
  int level_ = -1;
  Condensed<Real> state_;

 private:
  /// These unknowns may have a force and are not yet eliminated. The flats that are held are a gap.
  struct Unknowns {
    int first, end;
    int constraints, held;

    BUCKLEMAP_INLINE int after(int unknown) const {
      return unknown + 1 == constraints ? unknown + 1 + held : unknown + 1;
    }
  };

  BUCKLEMAP_INLINE Unknowns open_unknowns() const {
    Unknowns open{0, loaded_, program_.constraints, state_.held_flats};
    open.first = open.after(eliminated_ - 1);
    return open;
  }

  BUCKLEMAP_INLINE void open_branch() {
    if (level_ >= 0) space_.set_branch(level_, {state_.stiffness, state_.axis});
    ++level_;
    loaded_when_opened_ = loaded_;
    state_.stiffness = NodeStiffness<Real>::zero();
    for (int i = 0; i < unknowns_; ++i) space_.set_border(level_, i, NodeVector<Real>::zero());
  }

  BUCKLEMAP_OUTLINE_ON_CPU void join_branches() {
    const Branch<Real> earlier = space_.branch(--level_);
    const Vector2<Real> turn = state_.axis.seen_from(earlier.axis);
    state_.stiffness = state_.stiffness + earlier.stiffness.seen_from(turn);
    const Unknowns open = open_unknowns();
    for (int i = open.first; i < unknowns_; i = open.after(i)) {
      space_.set_border(level_, i,
                        space_.border(level_, i).seen_from(turn) + space_.border(level_ + 1, i));
    }
  }

  /// Eliminates the last node of a separate part.
  BUCKLEMAP_OUTLINE_ON_CPU void end_part() {
    const Pivot<Real> pivot(state_.stiffness);
    count(pivot.determinant, pivot.negative_eigenvalues);
    const Matrix2<Real> nothing = NodeStiffness<Real>::zero().coupling;
    carry_border(pivot, PlaneCarry<Real>{nothing, nothing}, Real(0.0) < 1.0);
    state_.stiffness = NodeStiffness<Real>::zero();
  }

  BUCKLEMAP_OUTLINE_ON_CPU void support(const Step& step) {
    const auto line = NodeVector<Real>::unit(static_cast<int>(step.freedom)).seen_from(state_.axis);
    if (step.kind == Step::Kind::spring) {
      state_.stiffness = state_.stiffness.with_spring(space_.spring(springs_++), line);
      return;
    }
    const Real sign(step.kind == Step::Kind::hold ? 1.0 : -1.0);
    space_.set_border(level_, step.constraint,
                      space_.border(level_, step.constraint).plus(sign, line));
  }

  /// Each multiplier brings one negative pivot of its own, which is not a root.
  BUCKLEMAP_OUTLINE_ON_CPU void eliminate(int unknown, const Real& pivot) {
    const auto coupling = [&](int other) BUCKLEMAP_LAMBDA {
      return other < unknown ? space_.corner(other, unknown) : space_.corner(unknown, other);
    };
    const Real gain = -1.0 / pivot;
    const NodeVector<Real> force = space_.border(level_, unknown);
    state_.stiffness = state_.stiffness.with_spring(gain, force);
    const Unknowns open = open_unknowns();
    for (int row = open.first; row < open.end; row = open.after(row)) {
      const Real share = gain * coupling(row);
      space_.set_border(level_, row, space_.border(level_, row).plus(share, force));
      for (int column = row; column < open.end; column = open.after(column))
        space_.set_corner(row, column, space_.corner(row, column) + share * coupling(column));
    }
    count(-pivot, select(pivot < 0.0, Real(0.0), Real(-1.0)));
  }

  int unknowns_ = 0;
  /// The first so many may have a force. The rest are of flats that are still to come.
  int loaded_ = 0;
  /// As it was when the latest branch was opened.
  int loaded_when_opened_ = 0;
  /// So many of the constraints have been eliminated.
  int eliminated_ = 0;
  int springs_ = 0;
};

}  // namespace bucklemap::detail
