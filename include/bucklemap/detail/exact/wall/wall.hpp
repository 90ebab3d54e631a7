#pragma once

// A wall's equations, from its movement and its energies: theory (5.1), (5.2) and (5.3). Stresses
// are over the member's E.
//
// Membrane action has the displacements (U, V), along the member and across the wall, and the
// forces (S, N): the shear flow and the pull across. Bending has the deflection and slope (W, W′),
// and the edge shear and moment (R, M).

#include <bucklemap/detail/exact/wall/material.hpp>
#include <bucklemap/detail/numeric/wave.hpp>
#include <bucklemap/detail/transfer/strip.hpp>

namespace bucklemap::detail {

/// The wave and the load at which a section is probed.
template <class Real>
struct Trial {
  Real theta, theta2, deficit;
  /// `deficit` / θ².
  Real deficit_share;
  /// The peak compressive stress over E.
  Real strain;
  /// The square of the circular frequency, in the units of the walls' mass.
  Real frequency2{0.0};

  BUCKLEMAP_INLINE Trial(const Wave<Real>& wave, const Real& load)
      : theta(sqrt(wave.theta2)),
        theta2(wave.theta2),
        deficit(wave.deficit),
        deficit_share(deficit / theta2),
        strain(load) {}

  /// θ⁴ / θ².
  BUCKLEMAP_INLINE Real stretch() const { return theta2 - deficit_share; }
};

/// These are the rigidities of a wall in its plane: the Aᵢⱼ of plate theory, with 1 along the
/// member.
template <class Real>
struct MembraneRigidity {
  Real along_free;         // A₁₁ − A₁₂²/A₂₂, with the wall free to contract
  Real along_restrained;   // A₁₁
  Real poisson;            // A₁₂ / A₂₂
  Real across_compliance;  // 1 / A₂₂
  Real shear_compliance;   // 1 / A₆₆

  BUCKLEMAP_INLINE static MembraneRigidity isotropic(const Real& thickness, const Real& nu) {
    const Real compliance = 1.0 / thickness;
    const Real plane = 1.0 - square(nu);
    return {thickness, thickness / plane, nu, plane * compliance, (2.0 + 2.0 * nu) * compliance};
  }
  BUCKLEMAP_INLINE static MembraneRigidity of(const Real& thickness,
                                              const Material<Real>& material) {
    const Real plane = 1.0 - material.coupling2();
    return {thickness * material.along, thickness * material.along / plane, material.nu,
            plane / (thickness * material.across), 1.0 / (thickness * material.shear)};
  }
};

/// These are the rigidities of a wall in bending: the Dᵢⱼ.
template <class Real>
struct BendingRigidity {
  Real along_free;         // D₁₁ − D₁₂²/D₂₂
  Real along_restrained;   // D₁₁
  Real poisson;            // D₁₂ / D₂₂
  Real across_compliance;  // 1 / D₂₂
  Real twist;              // 4 D₆₆

  BUCKLEMAP_INLINE static BendingRigidity isotropic(const Real& thickness, const Real& nu) {
    const Real inertia = cube(thickness) * (1.0 / 12.0);
    const Real rigidity = inertia / (1.0 - square(nu));
    return {inertia, rigidity, nu, 1.0 / rigidity, (2.0 - 2.0 * nu) * rigidity};
  }
  BUCKLEMAP_INLINE static BendingRigidity of(const Real& thickness,
                                             const Material<Real>& material) {
    const Real inertia = cube(thickness) * (1.0 / 12.0);
    const Real plane = 1.0 - material.coupling2();
    return {inertia * material.along, inertia * material.along / plane, material.nu,
            plane / (inertia * material.across), 4.0 * inertia * material.shear};
  }
};

/// Bounds on the |z| of a wall's solutions e^(√z y).
template <class Real>
struct SquaredRates {
  Real membrane, bending;
};

/// A wall in the direction that it is crossed.
template <class Real>
struct Wall {
  Real width;
  Vector2<Real> direction;
  Real thickness;
  /// Per unit area.
  Real mass;
  /// Shares of the peak compression.
  Real start_stress, stress_rise;
  /// What a unit load on its flat puts on a unit of its width, along `direction`.
  Real flat_load;
  MembraneRigidity<Real> membrane;
  BendingRigidity<Real> bending;
  /// 1 if it is under uniform stress and is the wall before it turned, as in a bend. Otherwise 0.
  Real repeats{0.0};
  /// Its material's.
  Real spread{1.0};

  BUCKLEMAP_INLINE void set_material(const Material<Real>& material) {
    mass = thickness * material.density;
    membrane = MembraneRigidity<Real>::of(thickness, material);
    bending = BendingRigidity<Real>::of(thickness, material);
    spread = material.spread();
  }

  /// The stress at which `strain` compresses it most, or 0 if it compresses no part.
  BUCKLEMAP_INLINE Real worst_stress(const Real& strain) const {
    return select(strain < 0.0, min(min(start_stress, start_stress + stress_rise), Real(0.0)),
                  peak_compression());
  }
  BUCKLEMAP_INLINE Real peak_compression() const {
    return max(max(start_stress, start_stress + stress_rise), Real(0.0));
  }

  /// The force per unit length that `stress` stands for.
  BUCKLEMAP_INLINE Real thrust(const Trial<Real>& trial, const Real& stress) const {
    return trial.strain * stress * thickness;
  }

  /// What the thrust and the inertia take from the stiffness against V and W.
  BUCKLEMAP_INLINE Real softening(const Trial<Real>& trial, const Real& stress) const {
    return mass * trial.frequency2 + thrust(trial, stress) * trial.theta2;
  }

  /// Anywhere in the wall: theory (5.9).
  BUCKLEMAP_INLINE SquaredRates<Real> squared_rates(const Trial<Real>& trial) const {
    const Real stress = max(abs(start_stress), abs(start_stress + stress_rise));
    const Real greatest = mass * trial.frequency2 + abs(thrust(trial, stress)) * trial.theta2;
    const Real in_plane =
        spread * (trial.theta2 + 3.0 * trial.deficit_share + greatest * membrane.shear_compliance);
    return {in_plane, in_plane + sqrt(trial.deficit + greatest * bending.across_compliance)};
  }

  /// Theory (5.5), for a piece of width `h` that has `stress` at its middle:
  ///     U′ = −θ V + S / A₆₆        S′ = (stretching − softening) U − ν θ N
  ///     V′ = ν θ U + N / A₂₂       N′ = −softening · V + θ S
  BUCKLEMAP_INLINE StripEquation<Real> membrane_equation(const Trial<Real>& trial, const Real& h,
                                                         const Real& stress) const {
    const Real stretching =
        membrane.along_free * trial.theta2 - membrane.along_restrained * trial.deficit_share;
    const Real axial_softening = mass * trial.frequency2 + thrust(trial, stress) * trial.stretch();
    return {.a12 = -(h * trial.theta),
            .a21 = h * trial.theta * membrane.poisson,
            .b11 = h * membrane.shear_compliance,
            .b22 = h * membrane.across_compliance,
            .c11 = h * (stretching - axial_softening),
            .c22 = -(h * softening(trial, stress))};
  }

  /// Theory (5.6):
  ///     W′ = slope                 R′ = (flexure − softening) W − ν θ² M
  ///     slope′ = ν θ² W + M / D₂₂  M′ = 4 D₆₆ θ² slope − R
  BUCKLEMAP_INLINE StripEquation<Real> bending_equation(const Trial<Real>& trial, const Real& h,
                                                        const Real& stress) const {
    const Real flexure =
        bending.along_free * square(trial.theta2) - bending.along_restrained * trial.deficit;
    return {.a12 = h,
            .a21 = h * trial.theta2 * bending.poisson,
            .b11 = Real(0.0),
            .b22 = h * bending.across_compliance,
            .c11 = h * (flexure - softening(trial, stress)),
            .c22 = h * trial.theta2 * bending.twist};
  }

  /// Across a piece of width `h`, over which the stress rises by `rise`.
  BUCKLEMAP_INLINE StripGrade<Real> membrane_grade(const Trial<Real>& trial, const Real& h,
                                                   const Same<Real>& rise) const {
    const Real loss = -(h * thrust(trial, rise));
    return {.c11 = loss * trial.stretch(), .c22 = loss * trial.theta2};
  }

  BUCKLEMAP_INLINE StripGrade<Real> bending_grade(const Trial<Real>& trial, const Real& h,
                                                  const Same<Real>& rise) const {
    return {.c11 = -(h * thrust(trial, rise) * trial.theta2), .c22 = Real(0.0)};
  }

  /// Above this θ², it is stable at `strain` on its own with free edges: theory (4.6).
  BUCKLEMAP_INLINE Real stable_theta2(const Real& strain) const {
    return select(width > 0.0, strain * worst_stress(strain) * thickness / least_rigidity(),
                  Real(0.0));
  }

  /// Returns the θ² beyond which the wall is stable while it vibrates, with thrust and inertia
  /// together under `limit`: theory (10.3).
  BUCKLEMAP_INLINE Real still_theta2(const Real& strain, const Real& frequency2,
                                     double limit) const {
    const Real inertia = mass * frequency2;
    const Real spare = max(limit - strain * worst_stress(strain), Real(0.0)) * thickness;
    return select(width > 0.0,
                  max(stable_theta2(strain) + sqrt(inertia / least_rigidity()), inertia / spare),
                  Real(0.0));
  }

  /// As a beam: out of its plane by its thickness, or in its plane by its width. No modulus is
  /// under 1.
  BUCKLEMAP_INLINE Real least_rigidity() const {
    return min(bending.along_free, thickness * square(0.7 * width) * (1.0 / 12.0));
  }
};

}  // namespace bucklemap::detail
