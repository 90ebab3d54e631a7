#pragma once

// The transfer matrix across one piece of wall. Units have E = 1.
//
// Membrane action has the displacements d = (U, V) along the member and across the wall, and
// bending has d = (W, W′). With f the forces that work on them, each obeys
//     d′ = A d + B f,   f′ = C d − Aᵀ f,
// where A is anti-diagonal, B and C are diagonal, and only C varies with the stress.

#include <array>

#include <bucklemap/detail/numeric/matrix2.hpp>

namespace bucklemap::detail {

/// A, B and C at the middle of a piece, each times its width.
template <class Real>
struct StripEquation {
  Real a1, a2, b1, b2, c1, c2;
};

/// From (d, f) at the start of a piece to (d, f) at its end.
template <class Real>
struct StripTransfer {
  Matrix2<Real> dd, df, fd, ff;
};

namespace series {

/// Enough for |z| h² ≤ 16.
inline constexpr int terms = 14;

BUCKLEMAP_INLINE constexpr double inverse_factorial(int n) {
  double value = 1.0;
  for (int i = 2; i <= n; ++i) value /= i;
  return value;
}

/// Σ Mⁿ / (2n + Offset)! as x I + y M, by Horner's rule and M² = trace · M − determinant · I.
template <int Offset, int Power = 0, class Real>
BUCKLEMAP_INLINE Vector2<Real> of_matrix(const Real& trace, const Real& determinant) {
  constexpr double term = inverse_factorial(2 * Power + Offset);
  if constexpr (Power + 1 == terms) {
    constexpr double last = inverse_factorial(2 * terms + Offset);
    return {Real(term), Real(last)};
  } else {
    const Vector2<Real> rest = of_matrix<Offset, Power + 1>(trace, determinant);
    return {term - determinant * rest.y, rest.x + trace * rest.y};
  }
}

}  // namespace series

/// Under uniform stress X = (d₁, f₂) and Y = (d₂, f₁) obey X′ = P Y and Y′ = Q X, so the solution
/// is cosh √M and sinh √M / √M of the 2×2 matrix M = P Q.
template <class Real>
BUCKLEMAP_OUTLINE_ON_GPU StripTransfer<Real> uniform_transfer(const StripEquation<Real>& e) {
  const Matrix2<Real> p{e.a1, e.b1, e.c2, -e.a1};
  const Matrix2<Real> q{e.a2, e.b2, e.c1, -e.a2};
  const Matrix2<Real> m = p * q;
  const Real trace = m.a + m.d;
  const Real determinant = m.determinant();
  const auto [c0, c1] = series::of_matrix<0>(trace, determinant);
  const auto [s0, s1] = series::of_matrix<1>(trace, determinant);
  const Matrix2<Real> cosh{c0 + c1 * m.a, c1 * m.b, c1 * m.c, c0 + c1 * m.d};
  const Matrix2<Real> sinh{s0 + s1 * m.a, s1 * m.b, s1 * m.c, s0 + s1 * m.d};
  const Matrix2<Real> xy = sinh * p;
  const Matrix2<Real> yx = q * sinh;
  return {{cosh.a, xy.a, yx.a, cosh.d},
          {xy.b, cosh.b, -cosh.b, yx.b},
          {yx.c, -cosh.c, cosh.c, xy.c},
          {cosh.a, yx.d, xy.d, cosh.d}};
}

/// One solution's state.
template <class Real>
struct StripState {
  Vector2<Real> d, f;

  BUCKLEMAP_INLINE StripState plus(const Real& weight, const StripState& other) const {
    return {d + weight * other.d, f + weight * other.f};
  }
};

/// (1/2)ⁿ / n!, for as many terms as any lane needs. A lane that needs fewer gets zeros, which
/// leave its sums as they are.
template <class Real>
struct TaylorWeights {
  static constexpr int max_order = 40;
  std::array<Real, max_order + 1> values;
  int last = 0;

  /// `size` bounds |√z| h.
  BUCKLEMAP_INLINE explicit TaylorWeights(const Real& size) {
    const Real growth = 0.25 * square(size);
    Real tail(1.0);
    for (double weight = 1.0; last < max_order && any(tail > 1e-12);) {
      for (int i = 0; i < 2; ++i) {
        weight *= 0.5 / ++last;
        values[last] = select(tail > 1e-12, Real(weight), Real(0.0));
      }
      // Small entries begin at the third power, and a stress gradient slows the series a little.
      if (last > 4) tail = tail * growth * (1.0 / ((last - 4) * (last - 5)));
    }
  }
};

/// The solution that is `state` at the middle of the piece, at the piece's start and end.
/// `rise` is the change of (c₁, c₂) across the piece.
template <class Real>
BUCKLEMAP_OUTLINE_ON_GPU void graded_solution(const StripEquation<Real>& e,
                                              const Vector2<Real>& rise,
                                              const TaylorWeights<Real>& weights,
                                              StripState<Real> state, StripState<Real>& start,
                                              StripState<Real>& end) {
  const Vector2<Real> zero{Real(0.0), Real(0.0)};
  StripState<Real> even = state;
  StripState<Real> odd{zero, zero};
  Vector2<Real> earlier = zero;  // n times the d of the derivative before
  const auto differentiate = [&](double order) BUCKLEMAP_LAMBDA {
    const auto [d, f] = state;
    state = {{e.a1 * d.y + e.b1 * f.x, e.a2 * d.x + e.b2 * f.y},
             {rise.x * earlier.x + e.c1 * d.x - e.a2 * f.y,
              rise.y * earlier.y + e.c2 * d.y - e.a1 * f.x}};
    earlier = Real(order) * d;
  };
  for (int order = 1; order < weights.last; order += 2) {
    differentiate(order);
    odd = odd.plus(weights.values[order], state);
    differentiate(order + 1);
    even = even.plus(weights.values[order + 1], state);
  }
  start = even.plus(Real(-1.0), odd);
  end = even.plus(Real(1.0), odd);
}

/// Under a linear stress, by Taylor series about the middle: T = Φ(end) Φ(start)⁻¹. The system is
/// Hamiltonian, so that inverse is a transpose.
template <class Real>
BUCKLEMAP_OUTLINE StripTransfer<Real> graded_transfer(const StripEquation<Real>& e,
                                                      const Vector2<Real>& rise,
                                                      const Same<Real>& size) {
  const TaylorWeights<Real> weights(size);
  std::array<StripState<Real>, 4> start;
  std::array<StripState<Real>, 4> end;
  BUCKLEMAP_KEEP_LOOP
  for (int i = 0; i < 4; ++i) {
    const auto unit = [i](int place) { return Real(i == place ? 1.0 : 0.0); };
    graded_solution(e, rise, weights, {{unit(0), unit(1)}, {unit(2), unit(3)}}, start[i], end[i]);
  }
  // The blocks of Φ: displacements or forces, from a unit displacement or force at the middle.
  const auto blocks = [](const std::array<StripState<Real>, 4>& s) BUCKLEMAP_LAMBDA {
    return StripTransfer<Real>{{s[0].d.x, s[1].d.x, s[0].d.y, s[1].d.y},
                               {s[2].d.x, s[3].d.x, s[2].d.y, s[3].d.y},
                               {s[0].f.x, s[1].f.x, s[0].f.y, s[1].f.y},
                               {s[2].f.x, s[3].f.x, s[2].f.y, s[3].f.y}};
  };
  const StripTransfer<Real> a = blocks(start);
  const StripTransfer<Real> b = blocks(end);
  return {b.dd * a.ff.transposed() - b.df * a.fd.transposed(),
          b.df * a.dd.transposed() - b.dd * a.df.transposed(),
          b.fd * a.ff.transposed() - b.ff * a.fd.transposed(),
          b.ff * a.dd.transposed() - b.fd * a.df.transposed()};
}

}  // namespace bucklemap::detail
