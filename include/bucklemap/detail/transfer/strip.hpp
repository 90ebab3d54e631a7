#pragma once

// The transfer matrix across a strip of plate, for two displacements d and the two forces f that
// work on them. By theory (5.4),
//     d′ = A d + B f,   f′ = C d − Aᵀ f,
// where A is anti-diagonal, B and C are diagonal, and only C varies with the stress.

#include <bucklemap/detail/numeric/elementary.hpp>

namespace bucklemap::detail {

/// The entries of A, B and C at the middle of a strip, each times its width.
template <class Real>
struct StripEquation {
  Real a12, a21;
  Real b11, b22;
  Real c11, c22;

  /// X = (d₁, f₂) and Y = (d₂, f₁) obey X′ = P Y and Y′ = Q X. So X″ = P Q X, and the eigenvalues
  /// of P Q are the z h² of the solutions e^(√z y).
  BUCKLEMAP_INLINE Matrix2<Real> p() const { return {a12, b11, c22, -a12}; }
  BUCKLEMAP_INLINE Matrix2<Real> q() const { return {a21, b22, c11, -a21}; }
};

/// How much C changes from a strip's start to its end, times its width.
template <class Real>
struct StripGrade {
  Real c11, c22;
};

/// From (d, f) at the start of a strip to (d, f) at its end.
template <class Real>
struct StripTransfer {
  Matrix2<Real> dd, df, fd, ff;
};

/// The series below reach rounding where |z| h² is at most this.
inline constexpr double widest_strip = 16;
/// Up to this, as in the chords of a bend, far fewer terms do.
inline constexpr double narrow_strip = 0.05;

namespace series {

inline constexpr int long_terms = 14;
inline constexpr int short_terms = 6;

/// Any function of a 2×2 matrix M is `constant` · I + `linear` · M.
template <class Real>
struct MatrixFunction {
  Real constant, linear;

  BUCKLEMAP_INLINE Matrix2<Real> of(const Matrix2<Real>& m) const {
    return {constant + linear * m.a, linear * m.b, linear * m.c, constant + linear * m.d};
  }
};

/// Σ Mⁿ / (2n + Offset)!, by Horner's rule and M² = trace · M − determinant · I.
template <int Offset, int Terms, int Power = 0, class Real>
BUCKLEMAP_INLINE MatrixFunction<Real> sum(const Real& trace, const Real& determinant) {
  constexpr double term = inverse_factorial(2 * Power + Offset);
  if constexpr (Power + 1 == Terms) {
    constexpr double last = inverse_factorial(2 * Terms + Offset);
    return {Real(term), Real(last)};
  } else {
    const MatrixFunction<Real> rest = sum<Offset, Terms, Power + 1>(trace, determinant);
    return {term - determinant * rest.linear, rest.constant + trace * rest.linear};
  }
}

template <int Offset, class Real>
BUCKLEMAP_INLINE MatrixFunction<Real> sum_as_needed(const Real& trace, const Real& determinant,
                                                    const Mask<Real>& narrow) {
  if (!any(narrow)) return sum<Offset, long_terms>(trace, determinant);
  const MatrixFunction<Real> truncated = sum<Offset, short_terms>(trace, determinant);
  if (!any(!narrow)) return truncated;
  const MatrixFunction<Real> full = sum<Offset, long_terms>(trace, determinant);
  return {select(narrow, truncated.constant, full.constant),
          select(narrow, truncated.linear, full.linear)};
}

}  // namespace series

/// Under uniform stress, from cosh √M and sinh √M / √M with M = P Q: theory (5.7).
template <class Real>
BUCKLEMAP_INLINE StripTransfer<Real> uniform_transfer(const StripEquation<Real>& equation,
                                                      const Mask<Real>& narrow) {
  const Matrix2<Real> m = equation.p() * equation.q();
  const Real trace = m.a + m.d;
  const Real determinant = m.determinant();
  const Matrix2<Real> cosh = series::sum_as_needed<0>(trace, determinant, narrow).of(m);
  const Matrix2<Real> sinh = series::sum_as_needed<1>(trace, determinant, narrow).of(m);
  const Matrix2<Real> x_from_y = sinh * equation.p();
  const Matrix2<Real> y_from_x = equation.q() * sinh;
  return {.dd = {cosh.a, x_from_y.a, y_from_x.a, cosh.d},
          .df = {x_from_y.b, cosh.b, -cosh.b, y_from_x.b},
          .fd = {y_from_x.c, -cosh.c, cosh.c, x_from_y.c},
          .ff = {cosh.a, y_from_x.d, x_from_y.d, cosh.d}};
}

/// The least rate at which a solution dies away, times the strip's width; 0 if one oscillates for
/// ever. By theory (5.13).
template <class Real>
BUCKLEMAP_INLINE Real slowest_decay(const StripEquation<Real>& equation) {
  const Matrix2<Real> m = equation.p() * equation.q();
  const Real product = sqrt(max(m.determinant(), Real(0.0)));
  const Real sum = sqrt(max(m.a + m.d + 2.0 * product, Real(0.0)));
  return select(sum > 0.0, min(0.5 * sum, product / sum), Real(0.0));
}

}  // namespace bucklemap::detail
