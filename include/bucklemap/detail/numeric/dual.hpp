#pragma once

#include <array>

#include <bucklemap/detail/numeric/hyperbolic.hpp>

namespace bucklemap::detail {

/// A `Real` that carries its derivatives in `Count` directions through the same formulas.
template <class Real, int Count = 1>
struct Dual {
  Real value;
  std::array<Real, Count> slopes;

  Dual() = default;
  /// A constant. Implicit, so that formulas can mix them in.
  BUCKLEMAP_INLINE Dual(double constant) : Dual(variable(Real(constant), -1)) {}

  /// With `slope(i)` in each direction.
  template <class Slope>
  BUCKLEMAP_INLINE static Dual with(const Real& value, const Slope& slope) {
    Dual result;
    result.value = value;
    BUCKLEMAP_UNROLL
    for (int i = 0; i < Count; ++i) result.slopes[i] = slope(i);
    return result;
  }

  /// With a slope of 1 in one direction, if that is among the `Count`.
  BUCKLEMAP_INLINE static Dual variable(const Real& value, int direction) {
    return with(value,
                [direction](int i) BUCKLEMAP_LAMBDA { return Real(i == direction ? 1.0 : 0.0); });
  }

  /// f of this, given f and f′ at its value.
  BUCKLEMAP_INLINE Dual chained(const Real& f, const Real& derivative) const {
    return with(f, [&](int i) BUCKLEMAP_LAMBDA { return derivative * slopes[i]; });
  }

  BUCKLEMAP_INLINE friend Dual operator-(const Dual& a) {
    return with(-a.value, [&](int i) BUCKLEMAP_LAMBDA { return -a.slopes[i]; });
  }
  BUCKLEMAP_INLINE friend Dual operator+(const Dual& a, const Dual& b) {
    return with(a.value + b.value,
                [&](int i) BUCKLEMAP_LAMBDA { return a.slopes[i] + b.slopes[i]; });
  }
  BUCKLEMAP_INLINE friend Dual operator-(const Dual& a, const Dual& b) {
    return with(a.value - b.value,
                [&](int i) BUCKLEMAP_LAMBDA { return a.slopes[i] - b.slopes[i]; });
  }
  BUCKLEMAP_INLINE friend Dual operator*(const Dual& a, const Dual& b) {
    return with(a.value * b.value, [&](int i) BUCKLEMAP_LAMBDA {
      return a.value * b.slopes[i] + a.slopes[i] * b.value;
    });
  }
  BUCKLEMAP_INLINE friend Dual operator*(double a, const Dual& b) {
    return b.chained(a * b.value, Real(a));
  }
  BUCKLEMAP_INLINE friend Dual operator*(const Dual& a, double b) { return b * a; }
  BUCKLEMAP_INLINE friend Dual operator/(const Dual& a, const Dual& b) {
    const Real inverse = 1.0 / b.value;
    const Real ratio = a.value * inverse;
    return with(ratio, [&](int i) BUCKLEMAP_LAMBDA {
      return (a.slopes[i] - ratio * b.slopes[i]) * inverse;
    });
  }

  BUCKLEMAP_INLINE friend Mask<Real> operator<(const Dual& a, const Dual& b) {
    return a.value < b.value;
  }
  BUCKLEMAP_INLINE friend Mask<Real> operator<=(const Dual& a, const Dual& b) {
    return a.value <= b.value;
  }
  BUCKLEMAP_INLINE friend Mask<Real> operator>(const Dual& a, const Dual& b) { return b < a; }
  BUCKLEMAP_INLINE friend Mask<Real> operator>=(const Dual& a, const Dual& b) { return b <= a; }
};

template <class Real>
inline constexpr bool is_dual = false;
template <class Real, int Count>
inline constexpr bool is_dual<Dual<Real, Count>> = true;

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> select(const Mask<Real>& mask, const Dual<Real, Count>& yes,
                                          const Dual<Real, Count>& no) {
  return Dual<Real, Count>::with(select(mask, yes.value, no.value), [&](int i) BUCKLEMAP_LAMBDA {
    return select(mask, yes.slopes[i], no.slopes[i]);
  });
}

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> min(const Dual<Real, Count>& a, const Dual<Real, Count>& b) {
  return select(a < b, a, b);
}

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> max(const Dual<Real, Count>& a, const Dual<Real, Count>& b) {
  return select(a > b, a, b);
}

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> abs(const Dual<Real, Count>& x) {
  return select(x < 0.0, -x, x);
}

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> floor(const Dual<Real, Count>& x) {
  return Dual<Real, Count>::variable(floor(x.value), -1);
}

template <class Real, int Count>
BUCKLEMAP_INLINE Dual<Real, Count> sqrt(const Dual<Real, Count>& x) {
  const Real root = sqrt(x.value);
  return x.chained(root, 0.5 / root);
}

BUCKLEMAP_INLINE double value_of(double number) { return number; }
BUCKLEMAP_INLINE double value_of(const Dual<double>& number) { return number.value; }

/// A zero that is changing is not zero.
template <class Real>
BUCKLEMAP_INLINE Mask<Real> exceeds(const Dual<Real>& x, double noise) {
  return abs(x.value) > noise || abs(x.slopes[0]) > noise;
}

/// These functions have one argument, so one derivative serves every direction.
template <class Real, int Count>
BUCKLEMAP_INLINE Hyperbolic<Dual<Real, Count>> hyperbolic(const Dual<Real, Count>& z,
                                                          const Dual<Real, Count>& width) {
  const Dual<Real, Count> argument = z * square(width);
  const auto unit = hyperbolic_by_pade(Dual<Real>::variable(argument.value, 0), Dual<Real>(1.0));
  const auto spread = [&argument](const Dual<Real>& f)
                          BUCKLEMAP_LAMBDA { return argument.chained(f.value, f.slopes[0]); };
  return {spread(unit.cosh), spread(unit.sinh) * width, spread(unit.one)};
}

}  // namespace bucklemap::detail
