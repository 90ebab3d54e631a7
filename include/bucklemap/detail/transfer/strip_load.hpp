#pragma once

// A strip under a uniform load on its second displacement, as a flat's load is on V. The load adds
// 1 to f₂′.

#include <bucklemap/detail/transfer/graded_strip.hpp>

namespace bucklemap::detail {

/// Any one solution under that load.
template <class Real>
struct LoadedSolution {
  StripState<Real> start, end;
  /// This is the integral of d₂ over the strip.
  Real integral;
};

/// The one that starts from rest. By (5.7) with the load, X = (sinh √M / √M) e for e = (0, h).
template <class Real>
BUCKLEMAP_INLINE LoadedSolution<Real> uniform_loaded(const StripEquation<Real>& equation,
                                                     const Real& h) {
  const Matrix2<Real> m = equation.p() * equation.q();
  const Real trace = m.a + m.d;
  const Real determinant = m.determinant();
  const Matrix2<Real> once = series::sum<2, series::long_terms>(trace, determinant).of(m);
  const Matrix2<Real> twice = series::sum<3, series::long_terms>(trace, determinant).of(m);
  const Vector2<Real> twice_e{h * twice.b, h * twice.d};
  const Vector2<Real> x = m * twice_e + Vector2<Real>{Real(0.0), h};
  const Vector2<Real> y = equation.q() * Vector2<Real>{h * once.b, h * once.d};
  const Vector2<Real> zero{Real(0.0), Real(0.0)};
  return {{zero, zero}, {{x.x, y.x}, {y.y, x.y}}, h * (equation.q() * twice_e).x};
}

/// The one that is at rest in the middle, by the series of (5.8).
template <class Real>
BUCKLEMAP_OUTLINE_ON_CPU LoadedSolution<Real> graded_loaded(const StripEquation<Real>& equation,
                                                            const StripGrade<Real>& grade,
                                                            const Real& h,
                                                            const Same<Real>& reach) {
  const TaylorWeights<Real> weights(reach);
  const Vector2<Real> zero{Real(0.0), Real(0.0)};
  GradedDerivative<Real> derivative{{zero, {Real(0.0), h}}, zero};
  StripState<Real> even{zero, zero};
  StripState<Real> odd = even;
  Real mean(0.0);
  BUCKLEMAP_KEEP_LOOP
  for (int order = 1; order < weights.last(); order += 2) {
    odd = odd.plus(weights[order], derivative.state);
    derivative.advance(equation, grade, order + 1);
    even = even.plus(weights[order + 1], derivative.state);
    mean = mean + weights[order + 1] * (1.0 / (order + 2)) * derivative.state.d.y;
    derivative.advance(equation, grade, order + 2);
  }
  return {{even.d - odd.d, even.f - odd.f}, {even.d + odd.d, even.f + odd.f}, h * mean};
}

/// The strip with both edges clamped: the forces on them, and the integral of d₂. Theory (9.2).
template <class Real>
struct ClampedLoad {
  Vector2<Real> start, end;
  Real integral;

  BUCKLEMAP_INLINE static ClampedLoad of(const StripTransfer<Real>& t,
                                         const LoadedSolution<Real>& any) {
    const auto& [from, to, whole] = any;
    const Vector2<Real> first = t.df.inverse() * (to.d - t.dd * from.d - t.df * from.f);
    const Vector2<Real> last = to.f - t.fd * from.d - t.ff * (from.f + first);
    return {first, last, whole - dot(first, from.d) - dot(last, to.d)};
  }
};

}  // namespace bucklemap::detail
