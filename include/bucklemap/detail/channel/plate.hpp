#pragma once

#include <bucklemap/detail/numeric/hyperbolic.hpp>
#include <bucklemap/detail/numeric/wave.hpp>

namespace bucklemap::detail {

/// The stiffness at a plate's edge against (w, w′), as numerators over `clamped`.
/// `free` is the determinant of that 2×2 matrix, over `clamped` too.
template <class Real>
struct EdgeStiffness {
  Real clamped;
  Real deflection;
  Real coupling;
  Real rotation;
  Real free;
};

/// A compressed plate of some width, by the two solutions of theory (1.2), with z = θ² ± δ.
/// The closed forms lose digits as δ/θ² → 0, which no channel comes near: at its roots
/// δ ≥ 0.2 θ². `field_matrix` has no such limit.
template <class Real>
struct Plate {
  Real delta;
  Real z1, z2;
  /// M / w for each solution.
  Real moment1, moment2;
  Hyperbolic<Real> first, second;
  /// Less than a half-wave fits across the width, so a clamped plate has passed at most one root.
  Mask<Real> under_half_wave;

  /// `lambda` is π² times the plate's own buckling factor.
  BUCKLEMAP_INLINE Plate(const Wave<Real>& wave, const Real& lambda, const Real& nu,
                         const Real& width)
      : delta(sqrt(lambda * wave.theta2 + wave.deficit)),
        z1(wave.theta2 + delta),
        z2(wave.theta2 - delta),
        moment1(z1 - nu * wave.theta2),
        moment2(z2 - nu * wave.theta2),
        first(hyperbolic(z1, width)),
        second(hyperbolic(z2, width)),
        under_half_wave(z2 * square(width) > -pi_squared) {}

  /// With the far edge guided: half of a symmetric buckle.
  BUCKLEMAP_INLINE EdgeStiffness<Real> guided() const {
    return stiffness(first.cosh, z1 * first.sinh, second.cosh, z2 * second.sinh);
  }

  /// With the far edge hinged: half of an antisymmetric buckle.
  BUCKLEMAP_INLINE EdgeStiffness<Real> hinged() const {
    return stiffness(first.sinh, first.cosh, second.sinh, second.cosh);
  }

  /// The determinant of the plate fixed at one edge and free at the other, times 4δ².
  BUCKLEMAP_INLINE Real cantilever() const {
    const Real m1 = square(moment1);
    const Real m2 = square(moment2);
    return (m1 + m2) * first.cosh * second.cosh - 2.0 * moment1 * moment2 * first.one * second.one -
           (m1 * z2 + m2 * z1) * first.sinh * second.sinh;
  }

  /// A smooth, positive measure of the terms above. Divided by it they are nearly linear in k.
  BUCKLEMAP_INLINE Real size() const {
    return delta * first.cosh * (second.cosh + 2.0 * second.one);
  }

 private:
  /// From each solution's deflection and slope at the edge: theory (2.1).
  BUCKLEMAP_INLINE EdgeStiffness<Real> stiffness(const Real& w1, const Real& slope1, const Real& w2,
                                                 const Real& slope2) const {
    const Real a = slope1 * w2;
    const Real b = w1 * slope2;
    return {a - b, 2.0 * delta * slope1 * slope2, moment2 * a - moment1 * b, 2.0 * delta * w1 * w2,
            square(moment1) * b - square(moment2) * a};
  }
};

}  // namespace bucklemap::detail
