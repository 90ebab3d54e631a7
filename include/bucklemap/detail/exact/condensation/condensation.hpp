#pragma once

// Condenses a section onto one node, a piece of wall at a time, and counts the negative pivots.
// No piece is wide enough to buckle with its edges clamped, so by theory (3.1) that count is the
// number of roots below the trial load.
//
// The stiffness behind a node crosses a piece as Z ← (T_fd + T_ff Z)(T_dd + T_df Z)⁻¹: theory
// (5.11). Unlike an assembly of stiffness matrices, this never subtracts large terms to find the
// small stiffness of a rigid motion, so it keeps its digits at long waves.

#include <bucklemap/detail/exact/condensation/team.hpp>
#include <bucklemap/detail/numeric/scaled.hpp>

namespace bucklemap::detail {

/// What the walls crossed so far add up to.
template <class Real>
struct Condensed {
  NodeStiffness<Real> stiffness;
  /// The direction of the axes that `stiffness` is in.
  Vector2<Real> axis;
  /// The product of the pivots, cleared of poles. It does not depend on how the walls were split.
  /// NaN if one needed too many pieces.
  Scaled<Real> determinant;
  Real negative_pivots;
};

/// Follows a condensation without recording anything. Another may cut each wall into segments, and
/// add unknowns to the border after those of the constraints.
struct NoObserver {
  static constexpr int extra_unknowns = 0;
  static constexpr int segments = 1;
  BUCKLEMAP_INLINE void start_segment(const auto& /*space*/, int /*level*/) const {}
  BUCKLEMAP_INLINE void end_segment(const auto& /*space*/, int /*level*/, int /*segment*/) const {}
};

template <class Memory>
class Condensation {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE Condensation(const Program& program, const Workspace<Memory>& space,
                                const Trial<Real>& trial, Purpose purpose)
      : program_(program), space_(space), trial_(trial), purpose_(purpose) {}

  template <class Observer>
  BUCKLEMAP_INLINE const Condensed<Real>& run(const Observer& observer) {
    state_ = {NodeStiffness<Real>::zero(), {Real(1.0), Real(0.0)}, {}, Real(0.0)};
    loaded_ = program_.constraints + Observer::extra_unknowns;
    unknowns_ = loaded_ + (purpose_ == Purpose::flats ? program_.flats : 0);
    for (int row = 0; row < unknowns_; ++row) {
      for (int column = row; column < unknowns_; ++column)
        space_.set_corner(row, column, Real(0.0));
    }
    Piece<Real> piece;
    for (int i = 0, wall = 0, spring = 0, gap = 0; i < program_.step_count; ++i) {
      const Step& step = program_.steps[i];
      if (step.kind == Step::Kind::wall) {
        cross_wall(wall++, piece, observer);
      } else if (step.kind == Step::Kind::edge) {
        open_branch();
      } else if (step.kind == Step::Kind::join) {
        join_branches();
      } else if (step.kind == Step::Kind::gap) {
        observer.start_segment(space_, level_);
        end_part();
        observer.end_segment(space_, level_, program_.walls * observer.segments + gap++);
      } else {
        support(step, step.kind == Step::Kind::spring ? spring++ : 0);
      }
    }
    for (int constraint = 0; constraint < program_.constraints; ++constraint) eliminate(constraint);
    return state_;
  }

 private:
  BUCKLEMAP_INLINE void open_branch() {
    if (level_ >= 0) space_.set_branch(level_, {state_.stiffness, state_.axis});
    ++level_;
    state_.stiffness = NodeStiffness<Real>::zero();
    for (int i = 0; i < unknowns_; ++i) space_.set_border(level_, i, NodeVector<Real>::zero());
  }

  BUCKLEMAP_OUTLINE_ON_CPU void join_branches() {
    const Branch<Real> earlier = space_.branch(--level_);
    const Vector2<Real> turn = state_.axis.seen_from(earlier.axis);
    state_.stiffness = state_.stiffness + earlier.stiffness.seen_from(turn);
    for (int i = 0; i < unknowns_; ++i) {
      space_.set_border(level_, i,
                        space_.border(level_, i).seen_from(turn) + space_.border(level_ + 1, i));
    }
  }

  /// Eliminates the last node of a separate part.
  BUCKLEMAP_OUTLINE_ON_CPU void end_part() {
    const Pivot<Real> pivot(state_.stiffness);
    count(pivot.determinant, pivot.negative_eigenvalues);
    const Matrix2<Real> nothing = NodeStiffness<Real>::zero().coupling;
    carry_border(pivot, nothing, nothing, Real(0.0) < 1.0);
    state_.stiffness = NodeStiffness<Real>::zero();
  }

  BUCKLEMAP_OUTLINE_ON_CPU void support(const Step& step, int spring) {
    const auto line = NodeVector<Real>::unit(static_cast<int>(step.freedom)).seen_from(state_.axis);
    if (step.kind == Step::Kind::spring) {
      state_.stiffness = state_.stiffness.with_spring(space_.spring(spring), line);
      return;
    }
    const Real sign(step.kind == Step::Kind::hold ? 1.0 : -1.0);
    space_.set_border(level_, step.constraint,
                      space_.border(level_, step.constraint).plus(sign, line));
  }

  /// `piece` comes from the wall before.
  template <class Observer>
  BUCKLEMAP_INLINE void cross_wall(int index, Piece<Real>& piece, const Observer& observer) {
    const Wall<Real> wall = space_.wall(index);
    const Vector2<Real> turn = wall.direction.seen_from(state_.axis);
    state_.axis = wall.direction;
    state_.stiffness = state_.stiffness.seen_from(turn);
    for (int i = 0; i < loaded_; ++i) {
      space_.set_border(level_, i, space_.border(level_, i).seen_from(turn));
    }
    const bool is_loaded =
        purpose_ == Purpose::flats && program_.flat_of[index] != Program::no_flat;
    constexpr bool is_observed = Observer::extra_unknowns > 0;
    if (!is_observed && was_one_piece_ && !is_loaded && !any(wall.repeats < 0.5)) {
      if (any(wall.width > 0.0)) cross_piece(piece, wall.width > 0.0);
      return;
    }

    const Cutter<Memory> cutter{space_, trial_, purpose_};
    const Cutting<Real> cutting = cutter.cut(index, wall, observer.segments, !is_observed);
    const Division<Real>& division = cutting.division;
    state_.determinant.value =
        select(division.share > 0.0, state_.determinant.value, Real(not_a_number));
    was_one_piece_ = !any(division.share < 1.0);
    for (int segment = 0; segment < observer.segments; ++segment) {
      observer.start_segment(space_, level_);
      for (int done = 0; any(division.pieces > done); ++done) {
        const Real from = division.start_of(done) + 1.0 * segment / observer.segments;
        if constexpr (TeamMemory<Memory> && !is_observed) {
          if (cutting.needs_new(done == 0))
            team_.next(cutter, program_.walls, cutting, done, piece);
        } else {
          cutter.make(cutting, segment + done == 0, from, piece);
        }
        if (is_loaded) {
          cross_loaded_piece(index, from, division.share, piece, division.pieces > done);
        } else {
          cross_piece(piece, division.pieces > done);
        }
      }
      observer.end_segment(space_, level_, index * observer.segments + segment);
    }
  }

  /// X = pivot⁻¹ T_df⁻¹, which gives the displacements at a piece's start from those at its end.
  /// Its blocks are named m for the membrane and b for bending.
  struct Carry {
    Matrix2<Real> mm, minus_mb, minus_bm, bb;
  };

  /// The pivot is the stiffness behind the node, plus the piece's own with its end clamped, which
  /// is T_df⁻¹ T_dd: theory (5.10).
  BUCKLEMAP_INLINE Carry take_pivot(const Piece<Real>& piece, const Mask<Real>& active) {
    const auto& [m, b] = piece;
    const NodeStiffness<Real>& z = state_.stiffness;
    const Matrix2<Real> gm = m.df.inverse();
    const Matrix2<Real> gb = b.df.inverse();
    const Pivot<Real> pivot({z.membrane.plus(gm, m.dd), z.coupling, z.bending.plus(gb, b.dd)});
    count(select(active, pivot.determinant * m.df.determinant() * b.df.determinant(), Real(1.0)),
          select(active, pivot.negative_eigenvalues, Real(0.0)));
    if (loaded_ > 0) carry_border(pivot, gm, gb, active);

    const Matrix2<Real> minus_bm = pivot.bending_inverse * (pivot.carry.transposed() * gm);
    const Matrix2<Real> bb = pivot.bending_inverse * gb;
    return {(pivot.membrane_inverse * gm).plus(pivot.carry, minus_bm), pivot.carry * bb, minus_bm,
            bb};
  }

  /// Z ← (T_fd + T_ff Z) X.
  BUCKLEMAP_INLINE void carry_stiffness(const Piece<Real>& piece, const Carry& x,
                                        const Mask<Real>& active) {
    const auto& [m, b] = piece;
    NodeStiffness<Real>& z = state_.stiffness;
    const Matrix2<Real> force_mm = m.fd.plus(m.ff, z.membrane.symmetric());
    const Matrix2<Real> force_mb = m.ff * z.coupling;
    const Matrix2<Real> behind_bb =
        (z.bending.symmetric() * x.bb).minus(z.coupling.transposed(), x.minus_mb);
    const NodeStiffness<Real> next{(force_mm * x.mm).minus(force_mb, x.minus_bm).symmetric(),
                                   (force_mb * x.bb).minus(force_mm, x.minus_mb),
                                   (b.fd * x.bb).plus(b.ff, behind_bb).symmetric()};
    z = {select_matrix(active, next.membrane, z.membrane),
         select_matrix(active, next.coupling, z.coupling),
         select_matrix(active, next.bending, z.bending)};
  }

  BUCKLEMAP_OUTLINE_ON_CPU void cross_piece(const Piece<Real>& piece, const Mask<Real>& active) {
    carry_stiffness(piece, take_pivot(piece, active), active);
  }

  /// The piece's share of its flat's load acts on the nodes at its two ends.
  BUCKLEMAP_OUTLINE_ON_CPU void cross_loaded_piece(int wall, const Real& from, const Real& share,
                                                   const Piece<Real>& piece,
                                                   const Mask<Real>& active) {
    const int flat = program_.constraints + program_.flat_of[wall];
    if (flat >= loaded_) loaded_ = flat + 1;
    const ClampedLoad<Real> load = flat_load_on(space_.wall(wall), trial_, from, share, piece);
    const auto push = [&](const Vector2<Real>& force) BUCKLEMAP_LAMBDA {
      const NodeVector<Real> before = space_.border(level_, flat);
      space_.set_border(
          level_, flat,
          {select_vector(active, before.membrane + force, before.membrane), before.bending});
    };
    space_.set_corner(flat, flat,
                      space_.corner(flat, flat) + select(active, load.integral, Real(0.0)));
    push(load.start);
    cross_piece(piece, active);
    push(load.end);
  }

  /// Theory (5.12). By value, so that a CPU can keep these in registers when there is no border.
  BUCKLEMAP_OUTLINE_ON_CPU void carry_border(const Pivot<Real> pivot, const Matrix2<Real> gm,
                                             const Matrix2<Real> gb, const Mask<Real>& active) {
    for (int row = 0; row < loaded_; ++row) {
      const NodeVector<Real> force = space_.border(level_, row);
      const NodeVector<Real> moved = pivot.solve(force);
      for (int column = row; column < loaded_; ++column) {
        const Real work = dot(moved, space_.border(level_, column));
        space_.set_corner(row, column,
                          space_.corner(row, column) - select(active, work, Real(0.0)));
      }
      space_.set_border(level_, row,
                        {select_vector(active, gm.transposed() * moved.membrane, force.membrane),
                         select_vector(active, gb.transposed() * moved.bending, force.bending)});
    }
  }

  BUCKLEMAP_INLINE void count(const Real& factor, const Real& negatives) {
    state_.negative_pivots = state_.negative_pivots + negatives;
    state_.determinant.multiply(factor);
  }

  /// Each multiplier brings one negative pivot of its own, which is not a root.
  BUCKLEMAP_OUTLINE_ON_CPU void eliminate(int constraint) {
    const Real pivot = space_.corner(constraint, constraint);
    const Real gain = -1.0 / pivot;
    const NodeVector<Real> force = space_.border(0, constraint);
    state_.stiffness = state_.stiffness.with_spring(gain, force);
    for (int row = constraint + 1; row < unknowns_; ++row) {
      const Real share = gain * space_.corner(constraint, row);
      space_.set_border(0, row, space_.border(0, row).plus(share, force));
      for (int column = row; column < unknowns_; ++column) {
        space_.set_corner(row, column,
                          space_.corner(row, column) + share * space_.corner(constraint, column));
      }
    }
    count(-pivot, select(pivot < 0.0, Real(0.0), Real(-1.0)));
  }

  const Program& program_;
  Borrowed<Workspace<Memory>> space_;
  Borrowed<Trial<Real>> trial_;
  Purpose purpose_;
  int unknowns_ = 0;
  /// The first so many may have a force. The rest are of flats that are still to come.
  int loaded_ = 0;
  int level_ = -1;
  /// Of the wall before, in every lane.
  bool was_one_piece_ = false;
  Condensed<Real> state_;
  TeamSupply<Memory> team_;
};

/// Leaves the border of the last node at level 0, with the constraints eliminated.
template <class Memory, class Real, class Observer = NoObserver>
BUCKLEMAP_OUTLINE Condensed<Real> condense(const Program& program, const Workspace<Memory>& space,
                                           const Trial<Real>& trial, Purpose purpose,
                                           const Observer observer = {}) {
  return Condensation<Memory>(program, space, trial, purpose).run(observer);
}

}  // namespace bucklemap::detail
