#pragma once

// A 2×2 stiffness that is kept as its minors, and the ways to combine two.
// Nothing is divided, and the determinant is carried along. So the small stiffness of a rigid
// motion is never found as a difference of large terms.

#include <bucklemap/detail/channel/plate.hpp>
#include <bucklemap/detail/numeric/matrix2.hpp>

namespace bucklemap::detail {

/// The stiffness is [first, coupling; coupling, second] / clamped, and its determinant is
/// free / clamped. For a wall, the first freedom is its edge's translation. The second is the one
/// that two walls share at a corner: the rotation in bending, and the warping in the plane.
template <class Real>
struct EdgeMinors {
  Real clamped, first, coupling, second, free;

  BUCKLEMAP_INLINE static EdgeMinors of(const EdgeStiffness<Real>& plate) {
    return {plate.clamped, plate.deflection, plate.coupling, plate.rotation, plate.free};
  }

  BUCKLEMAP_INLINE EdgeMinors times(const Real& rigidity) const {
    return {clamped, rigidity * first, rigidity * coupling, rigidity * second,
            square(rigidity) * free};
  }

  /// This is the stiffness times `clamped`.
  BUCKLEMAP_INLINE Matrix2<Real> numerators() const { return {first, coupling, coupling, second}; }
  /// This is the flexibility times `free`.
  BUCKLEMAP_INLINE Matrix2<Real> adjugate() const { return {second, -coupling, -coupling, first}; }

  /// The sum of the two stiffnesses: theory (17.1).
  BUCKLEMAP_INLINE friend EdgeMinors operator+(const EdgeMinors& a, const EdgeMinors& b) {
    return {a.clamped * b.clamped, a.first * b.clamped + b.first * a.clamped,
            a.coupling * b.clamped + b.coupling * a.clamped,
            a.second * b.clamped + b.second * a.clamped,
            a.clamped * b.free + b.clamped * a.free + a.first * b.second + a.second * b.first -
                2.0 * a.coupling * b.coupling};
  }
};

template <class Real>
BUCKLEMAP_INLINE EdgeMinors<Real> select_minors(const Mask<Real>& mask, const EdgeMinors<Real>& yes,
                                                const EdgeMinors<Real>& no) {
  return {select(mask, yes.clamped, no.clamped), select(mask, yes.first, no.first),
          select(mask, yes.coupling, no.coupling), select(mask, yes.second, no.second),
          select(mask, yes.free, no.free)};
}

/// A wall whose far edge is free. Its flexibility is the mean of those of its even and odd halves:
/// theory (17.2).
template <class Real>
BUCKLEMAP_INLINE EdgeMinors<Real> with_free_edge(const EdgeMinors<Real>& even,
                                                 const EdgeMinors<Real>& odd) {
  return {0.5 * (even + odd).free, even.first * odd.free + odd.first * even.free,
          even.coupling * odd.free + odd.coupling * even.free,
          even.second * odd.free + odd.second * even.free, 2.0 * even.free * odd.free};
}

/// Two walls with the freedom that they share eliminated. What is left is on the translation of `a`
/// and that of `b`. `clamped` has the sign of that pivot, if each wall is stable when clamped.
/// Theory (17.3).
template <class Real>
BUCKLEMAP_INLINE EdgeMinors<Real> joined(const EdgeMinors<Real>& a, const EdgeMinors<Real>& b) {
  return {a.second * b.clamped + b.second * a.clamped, a.free * b.clamped + a.first * b.second,
          -(a.coupling * b.coupling), b.free * a.clamped + b.first * a.second,
          a.free * b.first + b.free * a.first};
}

}  // namespace bucklemap::detail
