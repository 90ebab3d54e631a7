#pragma once

// Condenses a section onto one node, a piece of wall at a time, and counts the negative pivots.
// No piece is wide enough to buckle with its edges clamped, so by theory (3.1) that count is the
// number of roots below the trial load. The count is that of W. H. Wittrick and F. W. Williams, "A
// general algorithm for computing natural frequencies of elastic structures", Quarterly Journal of
// Mechanics and Applied Mathematics 24 (1971).
//
// The stiffness behind a node crosses a piece as Z ← (T_fd + T_ff Z)(T_dd + T_df Z)⁻¹: theory
// (5.11). Unlike an assembly of stiffness matrices, this never subtracts large terms to find the
// small stiffness of a rigid motion, so it keeps its digits at long waves.

#include <bucklemap/detail/exact/condensation/front.hpp>
#include <bucklemap/detail/exact/condensation/team.hpp>

namespace bucklemap::detail {

/// Follows a condensation without recording anything. Another may cut each wall into segments, and
/// add unknowns to the border after those of the constraints.
struct NoObserver {
  static constexpr int extra_unknowns = 0;
  static constexpr int segments = 1;
  BUCKLEMAP_INLINE void start_segment(const auto& /*space*/, int /*level*/) const {}
  BUCKLEMAP_INLINE void end_segment(const auto& /*space*/, int /*level*/, int /*segment*/) const {}
};

/// Its determinant does not depend on how the walls were split.
template <class Memory>
class Condensation : Front<Memory> {
  using Real = typename Memory::Real;
  using Front<Memory>::program_;
  using Front<Memory>::space_;
  using Front<Memory>::level_;
  using Front<Memory>::state_;

 public:
  BUCKLEMAP_INLINE Condensation(const Program& program, const Workspace<Memory>& space,
                                const Trial<Real>& trial, Purpose purpose)
      : Front<Memory>(program, space), trial_(trial), purpose_(purpose) {}

  template <class Observer>
  BUCKLEMAP_INLINE const Condensed<Real>& run(const Observer& observer) {
    this->start(Observer::extra_unknowns, purpose_ == Purpose::flats ? program_.flats : 0);
    Piece<Real> piece;
    for (int i = 0, wall = 0, gap = 0; i < program_.step_count; ++i) {
      const Step& step = program_.steps[i];
      if (step.kind == Step::Kind::wall) {
        cross_wall(wall++, piece, observer);
        continue;
      }
      if (step.kind == Step::Kind::gap) observer.start_segment(space_, level_);
      this->take(step);
      if (step.kind == Step::Kind::gap)
        observer.end_segment(space_, level_, program_.walls * observer.segments + gap++);
    }
    this->eliminate_constraints();
    return state_;
  }

 private:
  /// `piece` comes from the wall before.
  template <class Observer>
  BUCKLEMAP_INLINE void cross_wall(int index, Piece<Real>& piece, const Observer& observer) {
    const Wall<Real> wall = space_.wall(index);
    this->turn_to(wall.direction);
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
    this->count(
        select(active, pivot.determinant * m.df.determinant() * b.df.determinant(), Real(1.0)),
        select(active, pivot.negative_eigenvalues, Real(0.0)));
    if (this->has_border()) this->carry_border(pivot, PlaneCarry<Real>{gm, gb}, active);

    const Matrix2<Real> minus_bm = pivot.bending_inverse * (pivot.carry.transposed() * gm);
    const Matrix2<Real> bb = pivot.bending_inverse * gb;
    return {(pivot.membrane_inverse * gm).plus(pivot.carry, minus_bm), pivot.carry * bb, minus_bm,
            bb};
  }

  /// Z ← (T_fd + T_ff Z) X.
  BUCKLEMAP_INLINE void carry_stiffness(const Piece<Real>& piece, const Carry& x,
                                        const Mask<Real>& active) {
    const auto& [m, b] = piece;
    const NodeStiffness<Real>& z = state_.stiffness;
    const Matrix2<Real> force_mm = m.fd.plus(m.ff, z.membrane.symmetric());
    const Matrix2<Real> force_mb = m.ff * z.coupling;
    const Matrix2<Real> behind_bb =
        (z.bending.symmetric() * x.bb).minus(z.coupling.transposed(), x.minus_mb);
    const NodeStiffness<Real> next{(force_mm * x.mm).minus(force_mb, x.minus_bm).symmetric(),
                                   (force_mb * x.bb).minus(force_mm, x.minus_mb),
                                   (b.fd * x.bb).plus(b.ff, behind_bb).symmetric()};
    this->advance(next, active);
  }

  BUCKLEMAP_OUTLINE_ON_CPU void cross_piece(const Piece<Real>& piece, const Mask<Real>& active) {
    carry_stiffness(piece, take_pivot(piece, active), active);
  }

  BUCKLEMAP_OUTLINE_ON_CPU void cross_loaded_piece(int wall, const Real& from, const Real& share,
                                                   const Piece<Real>& piece,
                                                   const Mask<Real>& active) {
    this->cross_with_load(wall, flat_load_on(space_.wall(wall), trial_, from, share, piece), active,
                          [&]() BUCKLEMAP_LAMBDA { cross_piece(piece, active); });
  }

  Borrowed<Trial<Real>> trial_;
  Purpose purpose_;
  /// This tells whether the wall before was in one piece, in every lane.
  bool was_one_piece_ = false;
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
