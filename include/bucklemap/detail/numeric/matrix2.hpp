#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

template <class Real>
struct Vector2 {
  Real x, y;

  BUCKLEMAP_INLINE friend Vector2 operator-(const Vector2& p) { return {-p.x, -p.y}; }
  BUCKLEMAP_INLINE friend Vector2 operator+(const Vector2& p, const Vector2& q) {
    return {p.x + q.x, p.y + q.y};
  }
  BUCKLEMAP_INLINE friend Vector2 operator-(const Vector2& p, const Vector2& q) {
    return {p.x - q.x, p.y - q.y};
  }
  BUCKLEMAP_INLINE friend Vector2 operator*(const Real& factor, const Vector2& p) {
    return {factor * p.x, factor * p.y};
  }
  BUCKLEMAP_INLINE friend Real dot(const Vector2& p, const Vector2& q) {
    return p.x * q.x + p.y * q.y;
  }
  BUCKLEMAP_INLINE friend Real cross(const Vector2& p, const Vector2& q) {
    return p.x * q.y - p.y * q.x;
  }

  /// This plus `weight` times `other`, with one rounding.
  BUCKLEMAP_INLINE Vector2 plus(const Real& weight, const Vector2& other) const {
    return {x + weight * other.x, y + weight * other.y};
  }

  /// Turned anticlockwise by the angle of the unit vector `turn`.
  BUCKLEMAP_INLINE Vector2 turned(const Vector2& turn) const {
    return {x * turn.x - y * turn.y, x * turn.y + y * turn.x};
  }
  /// In axes whose first is the unit vector `axis`.
  BUCKLEMAP_INLINE Vector2 seen_from(const Vector2& axis) const {
    return {dot(axis, *this), cross(axis, *this)};
  }
};

/// [a b; c d]. Eigen's matrices cannot hold SIMD packs, whose comparisons are not bool.
template <class Real>
struct Matrix2 {
  Real a, b, c, d;

  BUCKLEMAP_INLINE friend Matrix2 operator-(const Matrix2& m) { return {-m.a, -m.b, -m.c, -m.d}; }
  BUCKLEMAP_INLINE friend Matrix2 operator+(const Matrix2& m, const Matrix2& n) {
    return {m.a + n.a, m.b + n.b, m.c + n.c, m.d + n.d};
  }
  BUCKLEMAP_INLINE friend Matrix2 operator-(const Matrix2& m, const Matrix2& n) {
    return {m.a - n.a, m.b - n.b, m.c - n.c, m.d - n.d};
  }
  BUCKLEMAP_INLINE friend Matrix2 operator*(const Matrix2& m, const Matrix2& n) {
    return {m.a * n.a + m.b * n.c, m.a * n.b + m.b * n.d, m.c * n.a + m.d * n.c,
            m.c * n.b + m.d * n.d};
  }
  BUCKLEMAP_INLINE Matrix2 times(const Real& scale) const {
    return {scale * a, scale * b, scale * c, scale * d};
  }
  BUCKLEMAP_INLINE friend Vector2<Real> operator*(const Matrix2& m, const Vector2<Real>& p) {
    return {m.a * p.x + m.b * p.y, m.c * p.x + m.d * p.y};
  }

  /// This plus, or minus, the product m n, whose terms each fuse with the sum.
  BUCKLEMAP_INLINE Matrix2 plus(const Matrix2& m, const Matrix2& n) const {
    return {a + m.a * n.a + m.b * n.c, b + m.a * n.b + m.b * n.d, c + m.c * n.a + m.d * n.c,
            d + m.c * n.b + m.d * n.d};
  }
  BUCKLEMAP_INLINE Matrix2 minus(const Matrix2& m, const Matrix2& n) const {
    return {a - m.a * n.a - m.b * n.c, b - m.a * n.b - m.b * n.d, c - m.c * n.a - m.d * n.c,
            d - m.c * n.b - m.d * n.d};
  }

  BUCKLEMAP_INLINE Matrix2 transposed() const { return {a, c, b, d}; }
  /// For one that is symmetric but for rounding. The compiler then never computes `c`.
  BUCKLEMAP_INLINE Matrix2 symmetric() const { return {a, b, b, d}; }
  BUCKLEMAP_INLINE Real determinant() const { return a * d - b * c; }

  BUCKLEMAP_INLINE Matrix2 inverse() const {
    const Real scale = 1.0 / determinant();
    const Real opposite = -scale;
    return {d * scale, b * opposite, c * opposite, a * scale};
  }

  /// The matrix must be symmetric.
  BUCKLEMAP_INLINE Real negative_eigenvalues() const {
    return select(determinant() < 0.0, Real(1.0), select(a > 0.0, Real(0.0), Real(2.0)));
  }
};

template <class Real>
BUCKLEMAP_INLINE Vector2<Real> select_vector(const Mask<Real>& mask, const Vector2<Real>& yes,
                                             const Vector2<Real>& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y)};
}

template <class Real>
BUCKLEMAP_INLINE Matrix2<Real> select_matrix(const Mask<Real>& mask, const Matrix2<Real>& yes,
                                             const Matrix2<Real>& no) {
  return {select(mask, yes.a, no.a), select(mask, yes.b, no.b), select(mask, yes.c, no.c),
          select(mask, yes.d, no.d)};
}

}  // namespace bucklemap::detail
