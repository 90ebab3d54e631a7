#pragma once

// Any chain of fields, as Ghobarah's product of boundary matrices (IV-6, and theory (1.4)), with a
// count of the roots that is read off the same boundary vectors. Widths, thicknesses and stresses
// are ratios to those of the plate that k refers to.

#include <bucklemap/detail/numeric/wave.hpp>
#include <bucklemap/detail/transfer/boundary_matrix.hpp>
#include <bucklemap/detail/transfer/graded_strip.hpp>

namespace bucklemap::detail {

template <class Real>
struct Field {
  Real width, thickness, start_stress, end_stress;
};

/// What lies along one line: springs, and a rib by Ghobarah's γ_B, δ, γ_D, γ_w and γ_p.
template <class Real>
struct Line {
  Real deflection, rotation, bending, area, torsion, warping, polar, stress;
};

/// The minors of a piece's 4×4 matrix, whose forces are (−Q, M).
template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> boundary_matrix_of(const StripTransfer<Real>& t) {
  const std::array<std::array<Real, 4>, 4> f{{{t.dd.a, t.dd.b, t.df.b, -t.df.a},
                                              {t.dd.c, t.dd.d, t.df.d, -t.df.c},
                                              {t.fd.c, t.fd.d, t.ff.d, -t.ff.c},
                                              {-t.fd.a, -t.fd.b, -t.ff.b, t.ff.a}}};
  BoundaryMatrix<Real> minors;
  for (int i = 0, row = 0; i < 4; ++i) {
    for (int j = i + 1; j < 4; ++j, ++row) {
      for (int k = 0, column = 0; k < 4; ++k) {
        for (int l = k + 1; l < 4; ++l, ++column)
          minors[row][column] = f[i][k] * f[j][l] - f[i][l] * f[j][k];
      }
    }
  }
  return minors;
}

/// The boundary vector on its way across the chain, at one wave and one load.
///
/// Its entries are those of the stiffness Z of everything behind it: [1, Z_θθ, ·, ·, Z_ww, det Z]
/// times a factor that is kept positive. So the pivots' signs come with the product.
template <class Real>
class ChainWalk {
 public:
  BUCKLEMAP_INLINE ChainWalk(Edge first, const Wave<Real>& wave, const Real& k, const Real& nu,
                             const Real& transverse)
      : wave_(wave),
        lambda_(k * pi_squared),
        nu_(nu),
        transverse_(transverse),
        state_(edge_vector<Real>(first)) {}

  BUCKLEMAP_OUTLINE void cross_line(const Line<Real>& line, bool support) {
    const Real thrust = lambda_ * line.stress * wave_.theta2;
    const Real flexibility = 1.0 / cube(thickness_);
    const Real phi = line.deflection + line.bending * wave_.theta4() - line.area * thrust;
    const Real psi = line.rotation + line.warping * wave_.theta4() + line.torsion * wave_.theta2 -
                     line.polar * thrust;
    state_ = transfer(rib_matrix<Real>(phi * flexibility, psi * flexibility), state_);
    if (support) state_ = transfer(support_matrix<Real>(), state_);
  }

  BUCKLEMAP_OUTLINE void cross_field(const Field<Real>& field) {
    constexpr double max_pieces = 20000;
    state_ = transfer(thickness_matrix(thickness_ / field.thickness), state_);
    thickness_ = field.thickness;
    // Pieces have |z| h² ≤ 16, too narrow to buckle when clamped.
    const auto rate2 = [&](const Real& stress) {
      const FieldEquation<Real> e = equation_at(stress);
      return abs(e.mean) + sqrt(abs(e.delta_squared));
    };
    const Real rate = sqrt(max(rate2(field.start_stress), rate2(field.end_stress)));
    Real pieces = floor(0.25 * rate * field.width) + 1.0;
    roots_below_ = select(pieces < max_pieces, roots_below_, Real(not_a_number));
    pieces = select(pieces < max_pieces, pieces, Real(0.0));
    const Real h = select(pieces > 0.0, field.width / pieces, Real(0.0));
    const Real rise = (field.end_stress - field.start_stress) / max(pieces, Real(1.0));
    unit_ = rate + 1.0 / field.width;

    BoundaryMatrix<Real> matrix;
    set_uniform(matrix, field.start_stress, h);
    for (int i = 0; any(pieces > i); ++i) {
      if (any(abs(rise) > 0.0))
        set_graded(matrix, field.start_stress + (i + 0.5) * rise, rise, h, rate);
      cross_piece(matrix, pieces > i);
    }
  }

  /// The buckling condition, scaled to lie between −1 and 1, and positive below the first root.
  BUCKLEMAP_INLINE Real finish(Edge last) {
    const Real entry = edge_determinant(state_, last);
    const Real determinant = sign_ * entry * weight(5 - static_cast<int>(last)) / norm(state_);
    if (last != Edge::fixed)
      count(entry, last == Edge::free ? state_[1] + state_[4] : Real(1.0), Real(0.0) < 1.0);
    return determinant;
  }

  BUCKLEMAP_INLINE const Real& roots_below() const { return roots_below_; }

 private:
  BUCKLEMAP_INLINE FieldEquation<Real> equation_at(const Real& stress) const {
    return field_equation(wave_, lambda_ * stress / square(thickness_),
                          lambda_ * transverse_ / cube(thickness_), nu_);
  }

  BUCKLEMAP_OUTLINE void set_uniform(BoundaryMatrix<Real>& matrix, const Real& stress,
                                     const Real& h) const {
    matrix = field_matrix(equation_at(stress), h);
  }

  BUCKLEMAP_OUTLINE void set_graded(BoundaryMatrix<Real>& matrix, const Real& stress,
                                    const Real& rise, const Real& h, const Real& rate) const {
    const FieldEquation<Real> e = equation_at(stress);
    const Real softening = -(h * lambda_ * rise * wave_.theta2) / square(thickness_);
    const StripEquation<Real> equation{.a12 = h,
                                       .a21 = h * e.poisson,
                                       .b11 = Real(0.0),
                                       .b22 = h,
                                       .c11 = -(h * e.thrust),
                                       .c22 = h * e.twist};
    const StripGrade<Real> grade{.c11 = softening, .c22 = Real(0.0)};
    const BoundaryMatrix<Real> graded = boundary_matrix_of(
        graded_transfer<Action::bending, Real>(equation, grade, square(h * rate)));
    for (int i = 0; i < 36; ++i)
      matrix[i / 6][i % 6] = select(abs(rise) > 0.0, graded[i / 6][i % 6], matrix[i / 6][i % 6]);
  }

  /// The first row holds the piece's own stiffness, so the new first entry is the pivot's
  /// determinant.
  BUCKLEMAP_OUTLINE void cross_piece(const BoundaryMatrix<Real>& f, const Mask<Real>& active) {
    const BoundaryVector<Real> next = transfer(f, state_);
    count(next[0], (state_[1] + state_[4]) * f[0][5] + state_[0] * (f[0][1] + f[0][4]), active);
    const Real flip = select(next[0] < 0.0, Real(-1.0), Real(1.0));
    const Real scale = flip / norm(next);
    sign_ = select(active, flip * sign_, sign_);
    for (int i = 0; i < 6; ++i) state_[i] = select(active, scale * next[i], state_[i]);
  }

  BUCKLEMAP_INLINE void count(const Real& determinant, const Real& trace,
                              const Mask<Real>& active) {
    const Real negatives =
        select(determinant < 0.0, Real(1.0), select(trace < 0.0, Real(2.0), Real(0.0)));
    roots_below_ = roots_below_ + select(active, negatives, Real(0.0));
  }

  /// Gives each entry the dimensions of the first.
  BUCKLEMAP_INLINE Real weight(int entry) const {
    Real value(1.0);
    for (int i = 0; i < entry - (entry > 2 ? 1 : 0); ++i) value = value / unit_;
    return value;
  }

  BUCKLEMAP_INLINE Real norm(const BoundaryVector<Real>& p) const {
    const Real w2 = 1.0 / square(unit_);
    return sqrt(
        square(p[0]) +
        w2 * (square(p[1]) + w2 * (2.0 * square(p[2]) + w2 * (square(p[4]) + w2 * square(p[5])))));
  }

  Wave<Real> wave_;
  Real lambda_, nu_, transverse_;
  BoundaryVector<Real> state_;
  Real thickness_{1.0};
  Real unit_{1.0};
  Real sign_{1.0};
  Real roots_below_{0.0};
};

}  // namespace bucklemap::detail
