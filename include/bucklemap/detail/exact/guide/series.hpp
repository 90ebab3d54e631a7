#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// A stiffness as a series in the wave s = θ² and the thrust p = strain · s: theory (16.4). Higher
/// powers are dropped.
template <class Real>
struct Series {
  static constexpr int size = 5;

  Real one, s, p, ss, sp;

  Series() = default;
  BUCKLEMAP_INLINE explicit Series(double constant)
      : one(constant), s(0.0), p(0.0), ss(0.0), sp(0.0) {}
  BUCKLEMAP_INLINE Series(const Real& of_one, const Real& of_s, const Real& of_p, const Real& of_ss,
                          const Real& of_sp)
      : one(of_one), s(of_s), p(of_p), ss(of_ss), sp(of_sp) {}

  BUCKLEMAP_INLINE friend Series operator-(const Series& a) {
    return {-a.one, -a.s, -a.p, -a.ss, -a.sp};
  }
  BUCKLEMAP_INLINE friend Series operator+(const Series& a, const Series& b) {
    return {a.one + b.one, a.s + b.s, a.p + b.p, a.ss + b.ss, a.sp + b.sp};
  }
  BUCKLEMAP_INLINE friend Series operator-(const Series& a, const Series& b) {
    return {a.one - b.one, a.s - b.s, a.p - b.p, a.ss - b.ss, a.sp - b.sp};
  }
  BUCKLEMAP_INLINE friend Series operator*(const Real& factor, const Series& a) {
    return {factor * a.one, factor * a.s, factor * a.p, factor * a.ss, factor * a.sp};
  }
  BUCKLEMAP_INLINE friend Series operator*(const Series& a, const Series& b) {
    return {a.one * b.one, a.one * b.s + a.s * b.one, a.one * b.p + a.p * b.one,
            a.one * b.ss + a.s * b.s + a.ss * b.one,
            a.one * b.sp + a.s * b.p + a.p * b.s + a.sp * b.one};
  }

  /// This less the product a b, whose terms each fuse with the difference.
  BUCKLEMAP_INLINE Series minus(const Series& a, const Series& b) const {
    return {one - a.one * b.one, s - a.one * b.s - a.s * b.one, p - a.one * b.p - a.p * b.one,
            ss - a.one * b.ss - a.s * b.s - a.ss * b.one,
            sp - a.one * b.sp - a.s * b.p - a.p * b.s - a.sp * b.one};
  }

  BUCKLEMAP_INLINE Series times_s() const { return {Real(0.0), one, Real(0.0), s, p}; }

  BUCKLEMAP_INLINE Series inverse() const {
    const Real first = 1.0 / one;
    const Real by_s = -(first * s);
    const Real by_p = -(first * p);
    return first * Series(Real(1.0), by_s, by_p, by_s * by_s - first * ss,
                          2.0 * by_s * by_p - first * sp);
  }
};

template <class Number>
inline constexpr bool is_series = false;
template <class Real>
inline constexpr bool is_series<Series<Real>> = true;

}  // namespace bucklemap::detail
