#pragma once

// Condenses a section onto one node, a piece of wall at a time, and counts the negative pivots.
// No piece is wide enough to buckle with its edges clamped, so by Wittrick and Williams that count
// is the number of roots below the trial load.
//
// The stiffness behind a node crosses a piece as Z ← (T_fd + T_ff Z)(T_dd + T_df Z)⁻¹. Unlike an
// assembly of stiffness matrices, this never subtracts large terms to find the small stiffness of a
// rigid motion, so it keeps its digits at long waves.

#include <bucklemap/detail/exact/workspace.hpp>

namespace bucklemap::detail {

/// What the walls crossed so far add up to.
template <class Real>
struct Condensed {
  NodeStiffness<Real> stiffness;
  /// The direction of the axes that `stiffness` is in.
  Vector2<Real> axis;
  /// Times `determinant_base` to the power `exponent`: the product of the pivots, cleared of poles.
  /// It does not depend on how the walls were split.
  Real determinant;
  Real exponent;
  Real negative_pivots;
};

inline constexpr double determinant_base = 1e30;

template <class Memory>
class Condensation {
  using Real = typename Memory::Real;

 public:
  /// `segments` is 0 for a probe. For a shape it is how many parts of each wall to record.
  BUCKLEMAP_INLINE Condensation(const Program& program, const Workspace<Memory>& space,
                                const Trial<Real>& trial, int segments)
      : program_(program),
        space_(space),
        trial_(trial),
        segments_(segments),
        columns_(program.constraints + (segments > 0 ? WorkspacePlan::shape_columns : 0)) {}

  /// Leaves the border of the last node at level 0, with the constraints eliminated.
  BUCKLEMAP_OUTLINE const Condensed<Real>& run() {
    state_ = {NodeStiffness<Real>::zero(), {Real(1.0), Real(0.0)}, Real(1.0), Real(0.0), Real(0.0)};
    for (int row = 0; row < columns_; ++row) {
      for (int column = row; column < columns_; ++column) space_.set_corner(row, column, Real(0.0));
    }
    for (int i = 0, wall = 0, spring = 0; i < program_.step_count; ++i) {
      const Step& step = program_.steps[i];
      if (step.kind == Step::Kind::wall) {
        cross_wall(wall++);
      } else if (step.kind == Step::Kind::edge) {
        open_branch();
      } else if (step.kind == Step::Kind::join) {
        join_branches();
      } else {
        support(step, step.kind == Step::Kind::spring ? spring++ : 0);
      }
    }
    for (int constraint = 0; constraint < program_.constraints; ++constraint) eliminate(constraint);
    return state_;
  }

 private:
  static constexpr double max_pieces = 20000;

  BUCKLEMAP_INLINE void open_branch() {
    if (level_ >= 0) space_.set_branch(level_, state_.stiffness, state_.axis);
    ++level_;
    state_.stiffness = NodeStiffness<Real>::zero();
    for (int i = 0; i < columns_; ++i) space_.set_border(level_, i, NodeVector<Real>::unit(-1));
  }

  BUCKLEMAP_OUTLINE void join_branches() {
    --level_;
    const Vector2<Real> turn = state_.axis.seen_from(space_.branch_axis(level_));
    state_.stiffness = state_.stiffness + space_.branch_stiffness(level_).seen_from(turn);
    for (int i = 0; i < columns_; ++i) {
      const NodeVector<Real> earlier = space_.border(level_, i).seen_from(turn);
      space_.set_border(level_, i, earlier.plus(Real(1.0), space_.border(level_ + 1, i)));
    }
  }

  BUCKLEMAP_OUTLINE void support(const Step& step, int spring) {
    const auto line = NodeVector<Real>::unit(static_cast<int>(step.freedom)).seen_from(state_.axis);
    if (step.kind == Step::Kind::spring) {
      state_.stiffness =
          state_.stiffness.with_spring(space_.memory.read(space_.plan.springs + spring), line);
      return;
    }
    const Real sign(step.kind == Step::Kind::hold ? 1.0 : -1.0);
    space_.set_border(level_, step.constraint,
                      space_.border(level_, step.constraint).plus(sign, line));
  }

  BUCKLEMAP_INLINE void cross_wall(int index) {
    const Wall<Real> wall = space_.wall(index);
    const Vector2<Real> turn = wall.direction.seen_from(state_.axis);
    state_.axis = wall.direction;
    state_.stiffness = state_.stiffness.seen_from(turn);
    for (int i = 0; i < columns_; ++i) {
      space_.set_border(level_, i, space_.border(level_, i).seen_from(turn));
    }

    // Pieces have |z| h² ≤ 16, where the series converge and the clamped piece is stable.
    const int segments = segments_ > 0 ? segments_ : 1;
    const Vector2<Real> rates = wall.rates_squared(trial_);
    const Real reach = square(wall.width * (0.25 / segments)) * (rates.x + rates.y);
    Real pieces = select(wall.width > 0.0, Real(1.0), Real(0.0));
    Real share(1.0 / segments);
    if (any(!(reach < 1.0))) {
      pieces = pieces + floor(sqrt(reach));
      state_.determinant = select(pieces < max_pieces, state_.determinant, Real(not_a_number));
      pieces = select(pieces < max_pieces, pieces, Real(0.0));
      share = share / max(pieces, Real(1.0));
    }

    const Mask<Real> graded = exceeds(wall.stress_rise, 0.0);
    Piece<Real> piece;
    if (any(!graded)) uniform_piece(wall, trial_, wall.width * share, piece);
    for (int segment = 0; segment < segments; ++segment) {
      if (segments_ > 0) start_segment();
      for (int done = 0; any(pieces > done); ++done) {
        if (any(graded)) {
          graded_piece(wall, trial_, (segment * pieces + done) * share, share, graded, piece);
        }
        cross_piece(piece, pieces > done);
      }
      if (segments_ > 0) end_segment(index * segments + segment);
    }
  }

  /// X = pivot⁻¹ T_df⁻¹, which gives the displacements at a piece's start from those at its end.
  struct Carry {
    Matrix2<Real> mm, minus_mb, minus_bm, bb;
  };

  BUCKLEMAP_OUTLINE_ON_GPU Carry take_pivot(const Piece<Real>& piece, const Mask<Real>& active) {
    const auto& [m, b] = piece;
    const NodeStiffness<Real>& z = state_.stiffness;
    // The piece's stiffness at its start is T_df⁻¹ T_dd, with its end clamped.
    const Matrix2<Real> gm = m.df.inverse();
    const Matrix2<Real> gb = b.df.inverse();
    const Pivot<Real> pivot({z.membrane + gm * m.dd, z.coupling, z.bending + gb * b.dd});
    count(select(active, pivot.determinant * m.df.determinant() * b.df.determinant(), Real(1.0)),
          select(active, pivot.negative_eigenvalues, Real(0.0)));
    if (columns_ > 0) carry_border(pivot, gm, gb, active);

    const Matrix2<Real> minus_bm = pivot.bending_inverse * (pivot.carry.transposed() * gm);
    const Matrix2<Real> bb = pivot.bending_inverse * gb;
    return {pivot.membrane_inverse * gm + pivot.carry * minus_bm, pivot.carry * bb, minus_bm, bb};
  }

  BUCKLEMAP_OUTLINE_ON_GPU void carry_stiffness(const Piece<Real>& piece, const Carry& x,
                                                const Mask<Real>& active) {
    const auto& [m, b] = piece;
    NodeStiffness<Real>& z = state_.stiffness;
    const Matrix2<Real> ymm = m.fd + m.ff * z.membrane.symmetric();
    const Matrix2<Real> ymb = m.ff * z.coupling;
    const NodeStiffness<Real> next{
        (ymm * x.mm - ymb * x.minus_bm).symmetric(), ymb * x.bb - ymm * x.minus_mb,
        (b.fd * x.bb + b.ff * (z.bending.symmetric() * x.bb - z.coupling.transposed() * x.minus_mb))
            .symmetric()};
    z = {select_matrix(active, next.membrane, z.membrane),
         select_matrix(active, next.coupling, z.coupling),
         select_matrix(active, next.bending, z.bending)};
  }

  BUCKLEMAP_OUTLINE void cross_piece(const Piece<Real>& piece, const Mask<Real>& active) {
    carry_stiffness(piece, take_pivot(piece, active), active);
  }

  /// By value, so that the caller can keep these in registers when there is no border.
  BUCKLEMAP_OUTLINE void carry_border(const Pivot<Real> pivot, const Matrix2<Real> gm,
                                      const Matrix2<Real> gb, const Mask<Real>& active) {
    for (int row = 0; row < columns_; ++row) {
      const NodeVector<Real> force = space_.border(level_, row);
      const NodeVector<Real> moved = pivot.solve(force);
      for (int column = row; column < columns_; ++column) {
        const Real work = dot(moved, space_.border(level_, column));
        space_.set_corner(row, column,
                          space_.corner(row, column) - select(active, work, Real(0.0)));
      }
      const Vector2<Real> m = gm.transposed() * moved.membrane;
      const Vector2<Real> b = gb.transposed() * moved.bending;
      space_.set_border(
          level_, row,
          {{select(active, m.x, force.membrane.x), select(active, m.y, force.membrane.y)},
           {select(active, b.x, force.bending.x), select(active, b.y, force.bending.y)}});
    }
  }

  BUCKLEMAP_INLINE void count(const Real& factor, const Real& negatives) {
    state_.negative_pivots = state_.negative_pivots + negatives;
    state_.determinant = state_.determinant * factor;
    const Mask<Real> large = abs(state_.determinant) > determinant_base;
    const Mask<Real> small = abs(state_.determinant) < 1.0 / determinant_base;
    if (!any(large || small)) return;
    state_.determinant =
        state_.determinant * select(large, Real(1.0 / determinant_base),
                                    select(small, Real(determinant_base), Real(1.0)));
    state_.exponent =
        state_.exponent + select(large, Real(1.0), select(small, Real(-1.0), Real(0.0)));
  }

  /// Each multiplier brings one negative pivot of its own, which is not a root.
  BUCKLEMAP_OUTLINE void eliminate(int constraint) {
    const Real pivot = space_.corner(constraint, constraint);
    const Real gain = -1.0 / pivot;
    const NodeVector<Real> force = space_.border(0, constraint);
    state_.stiffness = state_.stiffness.with_spring(gain, force);
    for (int row = constraint + 1; row < columns_; ++row) {
      const Real share = gain * space_.corner(constraint, row);
      space_.set_border(0, row, space_.border(0, row).plus(share, force));
      for (int column = row; column < columns_; ++column) {
        space_.set_corner(row, column,
                          space_.corner(row, column) + share * space_.corner(constraint, column));
      }
    }
    count(-pivot, select(pivot < 0.0, Real(0.0), Real(-1.0)));
  }

  /// Four unit forces at the segment's start. By reciprocity, what becomes of them tells how that
  /// node moves when the segment's end does.
  BUCKLEMAP_OUTLINE void start_segment() {
    const int tracers = program_.constraints + 1;
    for (int i = 0; i < 4; ++i) {
      space_.set_border(level_, tracers + i, NodeVector<Real>::unit(i));
      for (int row = 0; row < tracers; ++row) space_.set_corner(row, tracers + i, Real(0.0));
    }
  }

  /// Records that, and adds to the load of the inverse iteration, which must be irregular.
  BUCKLEMAP_OUTLINE void end_segment(int index) {
    const int load = program_.constraints;
    const int at = space_.segment(index);
    for (int i = 0; i < 4; ++i) {
      space_.set_vector(at + 4 * i, space_.border(level_, load + 1 + i));
      for (int row = 0; row <= load; ++row) {
        space_.memory.write(at + 16 + 4 * row + i, space_.corner(row, load + 1 + i));
      }
    }
    const double phase = 0.6180339887 * (index + 1);
    const double size = 0.5 + phase - floor(phase);
    const NodeVector<Real> force{{Real(0.0), Real(0.37 / size)}, {Real(size), Real(0.013 * size)}};
    space_.set_border(level_, load, space_.border(level_, load).plus(Real(1.0), force));
  }

  const Program& program_;
  const Workspace<Memory>& space_;
  const Trial<Real>& trial_;
  int segments_;
  int columns_;
  int level_ = -1;
  Condensed<Real> state_;
};

/// The two freedoms that each half of a symmetric section keeps on the axis: U and W with V and W′
/// for a mirror, U and W′ with V and W for a half turn.
template <class Real>
BUCKLEMAP_INLINE Matrix2<Real> family_stiffness(const NodeStiffness<Real>& z, Symmetry symmetry,
                                                bool symmetric) {
  const auto& [m, c, b] = z;
  if (symmetry == Symmetry::mirror) {
    return symmetric ? Matrix2<Real>{m.a, c.a, c.a, b.a} : Matrix2<Real>{m.d, c.d, c.d, b.d};
  }
  return symmetric ? Matrix2<Real>{m.a, c.b, c.b, b.d} : Matrix2<Real>{m.d, c.c, c.c, b.a};
}

/// The section's determinant for each family of buckles, and whether it is stable.
template <class Real>
struct SectionProbe {
  /// Without symmetry both are the same.
  Vector2<Real> determinants;
  Real exponent;
  Mask<Real> stable;
};

template <class Memory, class Real>
BUCKLEMAP_OUTLINE SectionProbe<Real> probe_section(const Program& program,
                                                   const Workspace<Memory>& space,
                                                   const Trial<Real>& trial) {
  Condensation<Memory> condensation(program, space, trial, 0);
  const Condensed<Real>& all = condensation.run();
  Vector2<Real> last;
  Real negatives = all.negative_pivots;
  if (program.symmetry == Symmetry::none) {
    const Pivot<Real> pivot(all.stiffness);
    last = {pivot.determinant, pivot.determinant};
    negatives = negatives + pivot.negative_eigenvalues;
  } else {
    const Matrix2<Real> even = family_stiffness(all.stiffness, program.symmetry, true);
    const Matrix2<Real> odd = family_stiffness(all.stiffness, program.symmetry, false);
    last = {even.determinant(), odd.determinant()};
    negatives = negatives + even.negative_eigenvalues() + odd.negative_eigenvalues();
  }
  return {all.determinant * last, all.exponent, negatives < 0.5 && is_finite(all.determinant)};
}

}  // namespace bucklemap::detail
