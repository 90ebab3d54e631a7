#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// An orthotropic material, whose first axis is along the member: theory, section 10.
template <class Real>
struct Material {
  /// Young's moduli, and the shear modulus.
  Real along, across, shear;
  /// The contraction across the wall, under a stress along the member.
  Real nu;
  Real density;

  /// ν₁₂ ν₂₁. Its root takes the place of ν in the bounds on a signature curve.
  BUCKLEMAP_INLINE Real coupling2() const { return square(nu) * across / along; }

  /// That of the stiffest isotropic material with this ν that is nowhere stiffer: theory (10.1).
  BUCKLEMAP_INLINE Real least_modulus() const {
    const Real softness = max(along / across - 1.0, Real(0.0)) / (1.0 - square(nu));
    return min(along / (1.0 + softness), (2.0 + 2.0 * nu) * shear);
  }

  /// What the bound (5.9) of an isotropic wall must be multiplied by: theory (10.2).
  BUCKLEMAP_INLINE Real spread() const {
    const Real plane = 1.0 - coupling2();
    const Real slack = 1.0 - sqrt(coupling2());
    const Real stretching = along / (plane * shear);
    const Real shearing = plane * shear / across;
    const Real rates =
        max(stretching, 1.0 + 4.0 * shearing) + sqrt(max(stretching * shearing, shearing));
    const Real shear_kept = min(slack * sqrt(0.5 * stretching / shearing), Real(1.0));
    const Real clamped = (16.0 / pi_squared) * max(max(0.25 * stretching, Real(1.0)) / shear_kept,
                                                   2.0 * shearing / slack);
    const Real anisotropy = abs(across - along) + abs((2.0 + 2.0 * nu) * shear - along);
    return select(anisotropy < 1e-12 * along, Real(1.0), max(rates, clamped));
  }
};

}  // namespace bucklemap::detail
