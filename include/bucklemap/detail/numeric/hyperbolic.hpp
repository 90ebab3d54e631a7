#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// cosh(√z b), sinh(√z b)/√z and 1, all times one positive factor that takes out most growth.
/// Both functions are entire in z, so z < 0 (cosine and sine) needs no branch.
template <class Real>
struct Hyperbolic {
  Real cosh;
  Real sinh;
  Real one;
};

namespace pade {

inline constexpr int order = 13;

/// Returns the coefficient of x^power in the numerator of the diagonal Padé approximant of e^(2x).
BUCKLEMAP_INLINE constexpr double coefficient(int power) {
  double value = 1.0;
  for (int j = 0; j < power; ++j) value *= 2.0 * (order - j) / ((2.0 * order - j) * (j + 1));
  return value;
}

/// Every second term from `Power` up, as a polynomial in x².
template <int Power, class Real>
BUCKLEMAP_INLINE Real alternate_terms(const Real& x_squared) {
  constexpr double term = coefficient(Power);
  if constexpr (Power + 2 > order) {
    return Real(term);
  } else {
    return alternate_terms<Power + 2>(x_squared) * x_squared + term;
  }
}

}  // namespace pade

/// Accurate to rounding for z b² ≥ −(2π)². The odd and even halves of the Padé numerator are in
/// the ratio tanh x, taken at a quarter of the argument and doubled twice.
template <class Real>
BUCKLEMAP_INLINE Hyperbolic<Real> hyperbolic_by_pade(const Real& z, const Real& width) {
  constexpr double saturated = 1225.0;  // past 35², tanh is 1 and sech is about 1e-15
  const Real argument = z * square(width);
  const Real quarter = min(argument, Real(saturated)) * (1.0 / 16.0);
  const Real even = pade::alternate_terms<0>(quarter);
  const Real odd = pade::alternate_terms<1>(quarter);

  const Real even_squared = square(even);
  const Real odd_squared = square(odd);
  const Real half_cosh = even_squared + quarter * odd_squared;
  const Real half_one = even_squared - quarter * odd_squared;
  const Real half_sinh = even * odd;

  Hyperbolic<Real> result{square(half_cosh) + 4.0 * quarter * square(half_sinh),
                          half_cosh * half_sinh * width, square(half_one)};
  if (any(argument > saturated)) {
    result.sinh = result.sinh * sqrt(saturated / max(argument, Real(saturated)));
  }
  return result;
}

/// Dual numbers have an overload of their own.
template <class Real>
BUCKLEMAP_INLINE Hyperbolic<Real> hyperbolic(const Real& z, const Real& width) {
  return hyperbolic_by_pade(z, width);
}

}  // namespace bucklemap::detail
