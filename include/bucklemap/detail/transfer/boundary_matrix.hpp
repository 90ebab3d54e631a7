#pragma once

// Ghobarah's 6×6 boundary matrices: the 2×2 minors of the 4×4 matrices that carry the state
// (w, w′, M, Q) across a plate, with M = w″ − νθ²w and Q = w‴ − (2−ν)θ²w′.
// Rows and columns are the pairs (w w′), (w M), (w Q), (w′ M), (w′ Q), (M Q).

#include <array>
#include <cstddef>

#include <bucklemap/detail/numeric/wave.hpp>
#include <bucklemap/detail/transfer/field_functions.hpp>

namespace bucklemap::detail {

template <class Real>
using BoundaryVector = std::array<Real, 6>;

template <class Real>
using BoundaryMatrix = std::array<BoundaryVector<Real>, 6>;

/// Each edge condition, valued as the pair that it leaves unknown.
enum class Edge : unsigned char { free = 0, guided = 1, hinged = 4, fixed = 5 };

/// The boundary vector at the first edge.
template <class Real>
BUCKLEMAP_INLINE BoundaryVector<Real> edge_vector(Edge edge) {
  BoundaryVector<Real> vector;
  for (std::size_t i = 0; i < 6; ++i) vector[i] = Real(i == static_cast<std::size_t>(edge) ? 1 : 0);
  return vector;
}

/// The entry that is zero when the last edge's condition can be met.
template <class Real>
BUCKLEMAP_INLINE Real edge_determinant(const BoundaryVector<Real>& vector, Edge edge) {
  return vector[5 - static_cast<std::size_t>(edge)];
}

template <class Real>
BUCKLEMAP_INLINE BoundaryVector<Real> transfer(const BoundaryMatrix<Real>& matrix,
                                               const BoundaryVector<Real>& vector) {
  BoundaryVector<Real> result;
  for (std::size_t row = 0; row < 6; ++row) {
    result[row] = matrix[row][0] * vector[0];
    for (std::size_t i = 1; i < 6; ++i) result[row] = result[row] + matrix[row][i] * vector[i];
  }
  return result;
}

/// From the energy (1.1), theory (1.3): the plate equation as w″ = M + poisson·w, M′ = Q +
/// twist·w′, Q′ = poisson·M + thrust·w.
template <class Real>
struct FieldEquation {
  Real poisson;
  Real twist;
  Real thrust;
  /// The characteristic roots z₁, z₂ are mean ± δ.
  Real mean;
  Real delta_squared;
};

/// `along` and `across` are π² times the field's own buckling factors in the two directions.
template <class Real>
BUCKLEMAP_INLINE FieldEquation<Real> field_equation(const Wave<Real>& wave, const Same<Real>& along,
                                                    const Real& across, const Real& nu) {
  const Real& s = wave.theta2;
  const Real drive = along * s + wave.deficit;
  return {nu * s, 2.0 * (1.0 - nu) * s - across, drive - (1.0 - square(nu)) * square(s),
          s - 0.5 * across, drive + across * (0.25 * across - s)};
}

/// For a field whose own buckling factor is `k`, of either sign, with no stress across it.
template <class Real>
BUCKLEMAP_INLINE FieldEquation<Real> field_equation(const Real& theta, const Real& k,
                                                    const Real& nu) {
  return field_equation(Wave<Real>::of(theta), k * pi_squared, Real(0.0), nu);
}

template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> field_matrix(const FieldEquation<Real>& equation,
                                                   const FieldFunctions<Real>& f) {
  const Real& n = equation.poisson;
  const Real& t = equation.twist;
  const Real& p = equation.thrust;
  const Real g = n * t + p;
  const Real h = g + 0.5 * square(t);

  // The matrix is symmetric about its anti-diagonal; entries are named by row and column.
  const Real f11 = f.one + 0.5 * t * f.sinh_sinh - h * f.clamped;
  const Real f12 = f.sum - equation.mean * f.difference;
  const Real f13 = 0.5 * (f.sinh_sinh - t * f.clamped);
  const Real f21 = t * f.sum - h * f.difference;
  const Real f23 = f.sum - 0.5 * t * f.difference;
  const Real f31 = 0.5 * ((n * t - p) * f.sinh_sinh - t * g * f.clamped);
  const Real f32 = n * f.sum - 0.5 * (g + p) * f.difference;
  const Real f34 = n * f.sinh_sinh - g * f.clamped;
  const Real f51 = (n * g - 0.5 * p * t) * f.difference - p * f.sum;
  const Real f52 = (square(n) - p) * f.sinh_sinh;
  const Real f61 = square(g) * f.clamped - p * t * f.sinh_sinh;
  return {{{f11, f12, f13, f13, f.difference, f.clamped},
           {f21, f.cosh_cosh, f23, f23, f.sinh_sinh, f.difference},
           {f31, f32, f34 + f.one, f34, f23, f13},
           {f31, f32, f34, f34 + f.one, f23, f13},
           {f51, f52, f32, f32, f.cosh_cosh, f12},
           {f61, f51, f31, f31, f21, f11}}};
}

/// Across a field of plate (II-31), times a positive factor.
template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> field_matrix(const FieldEquation<Real>& equation,
                                                   const Real& width) {
  return field_matrix(equation, field_functions(equation.mean, equation.delta_squared, width));
}

/// Across a rib with springs φ against deflection and ψ against rotation (III-11).
template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> rib_matrix(const Real& phi, const Same<Real>& psi) {
  const Real o(0.0);
  const Real l(1.0);
  return {{{l, o, o, o, o, o},
           {psi, l, o, o, o, o},
           {o, o, l, o, o, o},
           {o, o, o, l, o, o},
           {phi, o, o, o, l, o},
           {phi * psi, phi, o, o, psi, l}}};
}

/// Across a line support: the rib's matrix over φ, as φ → ∞ with ψ = 0 (III-12).
template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> support_matrix() {
  BoundaryMatrix<Real> matrix;
  for (auto& row : matrix) row = {Real(0.0), Real(0.0), Real(0.0), Real(0.0), Real(0.0), Real(0.0)};
  matrix[4][0] = matrix[5][1] = Real(1.0);
  return matrix;
}

/// Across a step whose thickness before is `ratio` times that after (III-16).
template <class Real>
BUCKLEMAP_INLINE BoundaryMatrix<Real> thickness_matrix(const Real& ratio) {
  const Real rigidity = cube(ratio);
  BoundaryMatrix<Real> matrix = rib_matrix(Real(0.0), Real(0.0));
  for (std::size_t i = 1; i < 5; ++i) matrix[i][i] = rigidity;
  matrix[5][5] = square(rigidity);
  return matrix;
}

}  // namespace bucklemap::detail
