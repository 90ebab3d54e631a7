#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// A stiffness as a series in the wave s = θ² and the thrust p = strain · s: theory (16.4). Higher
/// powers are dropped.
template <class Real>
struct Series {
  static constexpr int size = 6;

  Real one, s, ss, sss, p, sp;

  Series() = default;
  BUCKLEMAP_INLINE explicit Series(double constant)
      : one(constant), s(0.0), ss(0.0), sss(0.0), p(0.0), sp(0.0) {}
  BUCKLEMAP_INLINE Series(const Real& of_one, const Real& of_s, const Real& of_ss,
                          const Real& of_sss, const Real& of_p, const Real& of_sp)
      : one(of_one), s(of_s), ss(of_ss), sss(of_sss), p(of_p), sp(of_sp) {}

  BUCKLEMAP_INLINE friend Series operator-(const Series& a) {
    return {-a.one, -a.s, -a.ss, -a.sss, -a.p, -a.sp};
  }
  BUCKLEMAP_INLINE friend Series operator+(const Series& a, const Series& b) {
    return {a.one + b.one, a.s + b.s, a.ss + b.ss, a.sss + b.sss, a.p + b.p, a.sp + b.sp};
  }
  BUCKLEMAP_INLINE friend Series operator-(const Series& a, const Series& b) {
    return {a.one - b.one, a.s - b.s, a.ss - b.ss, a.sss - b.sss, a.p - b.p, a.sp - b.sp};
  }
  BUCKLEMAP_INLINE friend Series operator*(const Real& k, const Series& a) {
    return {k * a.one, k * a.s, k * a.ss, k * a.sss, k * a.p, k * a.sp};
  }
  BUCKLEMAP_INLINE friend Series operator*(const Series& a, const Series& b) {
    return {a.one * b.one,
            a.one * b.s + a.s * b.one,
            a.one * b.ss + a.s * b.s + a.ss * b.one,
            a.one * b.sss + a.s * b.ss + a.ss * b.s + a.sss * b.one,
            a.one * b.p + a.p * b.one,
            a.one * b.sp + a.s * b.p + a.p * b.s + a.sp * b.one};
  }

  /// This less the product a b, whose terms each fuse with the difference.
  BUCKLEMAP_INLINE Series minus(const Series& a, const Series& b) const {
    return {one - a.one * b.one,
            s - a.one * b.s - a.s * b.one,
            ss - a.one * b.ss - a.s * b.s - a.ss * b.one,
            sss - a.one * b.sss - a.s * b.ss - a.ss * b.s - a.sss * b.one,
            p - a.one * b.p - a.p * b.one,
            sp - a.one * b.sp - a.s * b.p - a.p * b.s - a.sp * b.one};
  }

  BUCKLEMAP_INLINE Series times_s() const { return {Real(0.0), one, s, ss, Real(0.0), p}; }

  BUCKLEMAP_INLINE Series inverse() const {
    const Real first = 1.0 / one;
    const Real by_s = -(first * s);
    const Real by_ss = by_s * by_s - first * ss;
    const Real by_p = -(first * p);
    return first * Series(Real(1.0), by_s, by_ss, by_s * by_ss - first * (ss * by_s + sss), by_p,
                          2.0 * by_s * by_p - first * sp);
  }
};

template <class Number>
inline constexpr bool is_series = false;
template <class Real>
inline constexpr bool is_series<Series<Real>> = true;

}  // namespace bucklemap::detail
