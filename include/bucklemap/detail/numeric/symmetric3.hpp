#pragma once

#include <array>

#include <bucklemap/detail/numeric/lowest_root.hpp>

namespace bucklemap::detail {

/// A symmetric 3×3 matrix, for the freedoms x, y and t.
template <class Real>
struct Symmetric3 {
  static constexpr int entries = 6;

  Real xx, xy, xt, yy, yt, tt;

  BUCKLEMAP_INLINE static Symmetric3 zero() {
    return {Real(0.0), Real(0.0), Real(0.0), Real(0.0), Real(0.0), Real(0.0)};
  }

  BUCKLEMAP_INLINE Symmetric3 plus(const Real& weight, const Symmetric3& other) const {
    return {xx + weight * other.xx, xy + weight * other.xy, xt + weight * other.xt,
            yy + weight * other.yy, yt + weight * other.yt, tt + weight * other.tt};
  }

  /// The cofactors. Those of a singular matrix are its null vector times itself.
  BUCKLEMAP_INLINE Symmetric3 adjugate() const {
    return {.xx = yy * tt - yt * yt,
            .xy = xt * yt - xy * tt,
            .xt = xy * yt - xt * yy,
            .yy = xx * tt - xt * xt,
            .yt = xy * xt - xx * yt,
            .tt = xx * yy - xy * xy};
  }

  BUCKLEMAP_INLINE Symmetric3 inverse() const {
    return zero().plus(1.0 / probe().determinant, adjugate());
  }

  /// This times `middle` times this.
  BUCKLEMAP_INLINE Symmetric3 around(const Symmetric3& middle) const {
    const std::array<std::array<Real, 3>, 3> rows{{{xx, xy, xt}, {xy, yy, yt}, {xt, yt, tt}}};
    const auto between = [&](int i, int j) BUCKLEMAP_LAMBDA -> Real {
      const auto& [x, y, t] = rows[j];
      return rows[i][0] * (middle.xx * x + middle.xy * y + middle.xt * t) +
             rows[i][1] * (middle.xy * x + middle.yy * y + middle.yt * t) +
             rows[i][2] * (middle.xt * x + middle.yt * y + middle.tt * t);
    };
    return {between(0, 0), between(0, 1), between(0, 2),
            between(1, 1), between(1, 2), between(2, 2)};
  }

  /// The sum of the products of all nine entries.
  BUCKLEMAP_INLINE Real contracted(const Symmetric3& other) const {
    return xx * other.xx + yy * other.yy + tt * other.tt +
           2.0 * (xy * other.xy + xt * other.xt + yt * other.yt);
  }

  /// Stable if it is positive definite, as its leading minors tell.
  BUCKLEMAP_INLINE Probe<Real> probe() const {
    const Symmetric3 minors = adjugate();
    const Real determinant = xx * minors.xx + xy * minors.xy + xt * minors.xt;
    return {determinant, xx > 0.0 && minors.tt > 0.0 && determinant > 0.0};
  }
};

}  // namespace bucklemap::detail
