#pragma once

// The transfer matrix across a strip of plate, for two displacements d and the two forces f that
// work on them. By theory (5.4),
//     d′ = A d + B f,   f′ = C d − Aᵀ f,
// where A is anti-diagonal, B and C are diagonal, and only C varies with the stress.

#include <array>

#include <bucklemap/detail/numeric/matrix2.hpp>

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

BUCKLEMAP_INLINE constexpr double inverse_factorial(int n) {
  double value = 1.0;
  for (int i = 2; i <= n; ++i) value /= i;
  return value;
}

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
  const MatrixFunction<Real> brief = sum<Offset, short_terms>(trace, determinant);
  if (!any(!narrow)) return brief;
  const MatrixFunction<Real> full = sum<Offset, long_terms>(trace, determinant);
  return {select(narrow, brief.constant, full.constant), select(narrow, brief.linear, full.linear)};
}

}  // namespace series

/// Under uniform stress, from cosh √M and sinh √M / √M with M = P Q: theory (5.7).
template <class Real>
BUCKLEMAP_OUTLINE_ON_GPU StripTransfer<Real> uniform_transfer(const StripEquation<Real>& equation,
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

/// One solution's state.
template <class Real>
struct StripState {
  Vector2<Real> d, f;

  BUCKLEMAP_INLINE StripState plus(const Real& weight, const StripState& other) const {
    return {d.plus(weight, other.d), f.plus(weight, other.f)};
  }
};

/// (1/2)ⁿ / n!, for as many terms as any lane needs. A lane that needs fewer gets zeros, which
/// leave its sums as they are.
template <class Real>
struct TaylorWeights {
  /// The widest strip takes 26.
  static constexpr int max_order = 40;
  std::array<Real, max_order + 1> values;
  int last = 0;

  /// `reach` bounds |z| h².
  BUCKLEMAP_INLINE explicit TaylorWeights(const Real& reach) {
    const Real growth = 0.25 * reach;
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

/// A solution's derivatives at the middle of a graded strip. Each follows from the two before:
/// theory (5.8).
template <class Real>
struct GradedDerivative {
  StripState<Real> state;
  /// n times the d of the derivative before.
  Vector2<Real> earlier;

  BUCKLEMAP_INLINE void advance(const StripEquation<Real>& e, const StripGrade<Real>& grade,
                                int order) {
    const auto [d, f] = state;
    state = {{e.a12 * d.y + e.b11 * f.x, e.a21 * d.x + e.b22 * f.y},
             {grade.c11 * earlier.x + e.c11 * d.x - e.a21 * f.y,
              grade.c22 * earlier.y + e.c22 * d.y - e.a12 * f.x}};
    earlier = Real(static_cast<double>(order)) * d;
  }
};

/// The solution that is `state` at the middle of the strip, at the strip's start and end.
template <class Real>
BUCKLEMAP_OUTLINE_ON_GPU void graded_solution(const StripEquation<Real>& equation,
                                              const StripGrade<Real>& grade,
                                              const TaylorWeights<Real>& weights,
                                              const StripState<Real>& state,
                                              StripState<Real>& start, StripState<Real>& end) {
  const Vector2<Real> zero{Real(0.0), Real(0.0)};
  GradedDerivative<Real> derivative{state, zero};
  StripState<Real> even = state;
  StripState<Real> odd{zero, zero};
  for (int order = 1; order < weights.last; order += 2) {
    derivative.advance(equation, grade, order);
    odd = odd.plus(weights.values[order], derivative.state);
    derivative.advance(equation, grade, order + 1);
    even = even.plus(weights.values[order + 1], derivative.state);
  }
  start = {even.d - odd.d, even.f - odd.f};
  end = {even.d + odd.d, even.f + odd.f};
}

/// Under a linear stress, by Taylor series about the middle: T = Φ(end) Φ(start)⁻¹. The system is
/// Hamiltonian, so that inverse is a transpose. `reach` bounds |z| h².
template <class Real>
BUCKLEMAP_OUTLINE StripTransfer<Real> graded_transfer(const StripEquation<Real>& equation,
                                                      const StripGrade<Real>& grade,
                                                      const Same<Real>& reach) {
  const TaylorWeights<Real> weights(reach);
  std::array<StripState<Real>, 4> start;
  std::array<StripState<Real>, 4> end;
  BUCKLEMAP_KEEP_LOOP
  for (int i = 0; i < 4; ++i) {
    const auto unit = [i](int place) { return Real(i == place ? 1.0 : 0.0); };
    graded_solution(equation, grade, weights, {{unit(0), unit(1)}, {unit(2), unit(3)}}, start[i],
                    end[i]);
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
  return {(b.dd * a.ff.transposed()).minus(b.df, a.fd.transposed()),
          (b.df * a.dd.transposed()).minus(b.dd, a.df.transposed()),
          (b.fd * a.ff.transposed()).minus(b.ff, a.fd.transposed()),
          (b.ff * a.dd.transposed()).minus(b.fd, a.df.transposed())};
}

}  // namespace bucklemap::detail
