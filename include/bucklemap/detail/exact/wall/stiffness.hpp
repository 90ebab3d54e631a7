#pragma once

#include <bucklemap/detail/numeric/matrix2.hpp>

namespace bucklemap::detail {

/// Displacements (U, V) and (W, W′) of a node in a wall's axes, or the forces that work on them.
template <class Real>
struct NodeVector {
  Vector2<Real> membrane, bending;

  BUCKLEMAP_INLINE const Real& axial() const { return membrane.x; }
  BUCKLEMAP_INLINE const Real& slide() const { return membrane.y; }
  BUCKLEMAP_INLINE const Real& deflection() const { return bending.x; }
  BUCKLEMAP_INLINE const Real& slope() const { return bending.y; }

  BUCKLEMAP_INLINE friend NodeVector operator+(const NodeVector& p, const NodeVector& q) {
    return {p.membrane + q.membrane, p.bending + q.bending};
  }
  BUCKLEMAP_INLINE NodeVector plus(const Real& weight, const NodeVector& other) const {
    return {membrane.plus(weight, other.membrane), bending.plus(weight, other.bending)};
  }
  BUCKLEMAP_INLINE friend Real dot(const NodeVector& p, const NodeVector& q) {
    return dot(p.membrane, q.membrane) + dot(p.bending, q.bending);
  }
  /// (V, W): the part in the plane of the section.
  BUCKLEMAP_INLINE Vector2<Real> in_plane() const { return {slide(), deflection()}; }

  /// In axes that are turned by `turn`.
  BUCKLEMAP_INLINE NodeVector seen_from(const Vector2<Real>& turn) const {
    const Vector2<Real> moved = in_plane().seen_from(turn);
    return {{axial(), moved.x}, {moved.y, slope()}};
  }

  BUCKLEMAP_INLINE static NodeVector zero() { return unit(-1); }
  /// 1 in one place, of U, V, W and W′.
  BUCKLEMAP_INLINE static NodeVector unit(int place) {
    return {{Real(place == 0 ? 1 : 0), Real(place == 1 ? 1 : 0)},
            {Real(place == 2 ? 1 : 0), Real(place == 3 ? 1 : 0)}};
  }
};

/// The symmetric 4×4 stiffness, at one node, of all the walls behind it.
template <class Real>
struct NodeStiffness {
  Matrix2<Real> membrane, coupling, bending;

  BUCKLEMAP_INLINE static NodeStiffness zero() {
    const Matrix2<Real> none{Real(0.0), Real(0.0), Real(0.0), Real(0.0)};
    return {none, none, none};
  }

  BUCKLEMAP_INLINE friend NodeStiffness operator+(const NodeStiffness& p, const NodeStiffness& q) {
    return {p.membrane + q.membrane, p.coupling + q.coupling, p.bending + q.bending};
  }

  /// With a spring of stiffness `k` along `line`.
  BUCKLEMAP_INLINE NodeStiffness with_spring(const Real& k, const NodeVector<Real>& line) const {
    const auto outer = [&k](const Vector2<Real>& p, const Vector2<Real>& q) {
      return Matrix2<Real>{k * p.x * q.x, k * p.x * q.y, k * p.y * q.x, k * p.y * q.y};
    };
    return *this + NodeStiffness{outer(line.membrane, line.membrane).symmetric(),
                                 outer(line.membrane, line.bending),
                                 outer(line.bending, line.bending).symmetric()};
  }

  /// In axes that are turned by `turn`.
  BUCKLEMAP_INLINE NodeStiffness seen_from(const Vector2<Real>& turn) const {
    const Vector2<Real> along = Vector2<Real>{membrane.b, coupling.a}.seen_from(turn);
    const Vector2<Real> twist = Vector2<Real>{coupling.d, bending.b}.seen_from(turn);
    const Vector2<Real> v = Vector2<Real>{membrane.d, coupling.c}.seen_from(turn);
    const Vector2<Real> w = Vector2<Real>{coupling.c, bending.a}.seen_from(turn);
    const Vector2<Real> first = Vector2<Real>{v.x, w.x}.seen_from(turn);
    return {{membrane.a, along.x, along.x, first.x},
            {along.y, coupling.b, first.y, twist.x},
            {cross(turn, Vector2<Real>{v.y, w.y}), twist.y, twist.y, bending.d}};
  }
};

/// A node's stiffness, factored by 2×2 blocks.
template <class Real>
struct Pivot {
  Matrix2<Real> membrane_inverse;
  /// membrane⁻¹ · coupling
  Matrix2<Real> carry;
  /// This is the inverse of the bending block, once the membrane is condensed out.
  Matrix2<Real> bending_inverse;
  Real determinant;
  Real negative_eigenvalues;

  BUCKLEMAP_INLINE explicit Pivot(const NodeStiffness<Real>& z)
      : membrane_inverse(z.membrane.symmetric().inverse()), carry(membrane_inverse * z.coupling) {
    const Matrix2<Real> condensed = z.bending.minus(z.coupling.transposed(), carry).symmetric();
    bending_inverse = condensed.inverse();
    determinant = z.membrane.symmetric().determinant() * condensed.determinant();
    negative_eigenvalues =
        z.membrane.symmetric().negative_eigenvalues() + condensed.negative_eigenvalues();
  }

  BUCKLEMAP_INLINE NodeVector<Real> solve(const NodeVector<Real>& force) const {
    const Vector2<Real> bending =
        bending_inverse * (force.bending - carry.transposed() * force.membrane);
    return {membrane_inverse * force.membrane - carry * bending, bending};
  }
};

}  // namespace bucklemap::detail
