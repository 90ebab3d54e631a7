#pragma once

// The stiffness of a piece of wall whose movements are polynomials: theory (16.1) and (16.2).

#include <bucklemap/detail/exact/guide/bubbles.hpp>
#include <bucklemap/detail/exact/wall/wall.hpp>
#include <bucklemap/detail/transfer/strip_load.hpp>

namespace bucklemap::detail {

/// The powers of the wave and the load that a wall's energy is linear in.
template <class Number>
struct TrialPowers {
  Number theta, theta2, stretch, theta4;
  /// The strain times θ², and times `stretch`.
  Number thrust, axial_thrust;

  BUCKLEMAP_INLINE static TrialPowers of(const Trial<Number>& trial) {
    const Number stretch = trial.stretch();
    return {trial.theta,
            trial.theta2,
            stretch,
            trial.theta2 * stretch,
            trial.strain * trial.theta2,
            trial.strain * stretch};
  }
};

/// What an element needs of its wall, beside the `Wall`. Here h is half the wall's width.
template <class Real>
struct WallScales {
  Real membrane;  // A₂₂ / h
  Real bending;   // D₂₂ / h³
  Real shear;     // A₆₆ / A₂₂
  /// Times the root of the thrust, it is that thrust's part of the bound (5.9) on |ρ| h².
  Real thrust_reach;

  BUCKLEMAP_INLINE static WallScales of(const Wall<Real>& wall) {
    const Real h = 0.5 * wall.width;
    const Real stress = max(abs(wall.start_stress), abs(wall.start_stress + wall.stress_rise));
    return {1.0 / (h * wall.membrane.across_compliance),
            1.0 / (cube(h) * wall.bending.across_compliance),
            wall.membrane.across_compliance / wall.membrane.shear_compliance,
            square(h) * sqrt(stress * wall.thickness * wall.bending.across_compliance)};
  }
};

/// One of a wall's equal pieces.
template <class Real>
struct StripElement {
  Real half_width;
  /// The thickness times the stress at its middle, and the rise of that to its end.
  Real thrust, thrust_rise;
  WallScales<Real> scales;

  BUCKLEMAP_INLINE static StripElement whole(const Wall<Real>& wall,
                                             const WallScales<Real>& scales) {
    const Real rise = 0.5 * wall.stress_rise;
    return {0.5 * wall.width, wall.thickness * (wall.start_stress + rise), wall.thickness * rise,
            scales};
  }

  /// Number `index` of the `pieces` of this one.
  BUCKLEMAP_INLINE StripElement piece(int index, const Real& pieces) const {
    const Real share = 1.0 / pieces;
    return {half_width * share,
            thrust + ((2.0 * index + 1.0) * share - 1.0) * thrust_rise,
            thrust_rise * share,
            {scales.membrane * pieces, scales.bending * cube(pieces), scales.shear,
             scales.thrust_reach * square(share)}};
  }

  /// Over D₂₂ / h³.
  template <class Number>
  BUCKLEMAP_INLINE std::array<Number, BendingShapes::terms> bending_coefficients(
      const BendingRigidity<Real>& d, const TrialPowers<Number>& trial) const {
    const Real h2 = square(half_width);
    const Real compliance = square(h2) * d.across_compliance;
    return {Number(1.0),
            Real(h2 * (d.twist * d.across_compliance + 2.0 * d.poisson)) * trial.theta2,
            Real(-(h2 * d.poisson)) * trial.theta2,
            Real(compliance * d.along_restrained) * trial.theta4 -
                Real(compliance * thrust) * trial.thrust,
            Real(-(compliance * thrust_rise)) * trial.thrust};
  }

  /// Over A₂₂ / h.
  template <class Number>
  BUCKLEMAP_INLINE std::array<Number, MembraneShapes::terms> membrane_coefficients(
      const MembraneRigidity<Real>& a, const TrialPowers<Number>& trial) const {
    const Real compliance = square(half_width) * a.across_compliance;
    const Real loss = compliance * thrust;
    const Real grade = -(compliance * thrust_rise);
    const Real coupling = scales.shear * half_width;
    return {Number(1.0),
            scales.shear * Number(1.0),
            coupling * trial.theta,
            Real(-(a.poisson * half_width)) * trial.theta,
            Real(compliance * a.along_restrained) * trial.stretch - loss * trial.axial_thrust,
            Real(coupling * half_width) * trial.theta2 - loss * trial.thrust,
            grade * trial.axial_thrust,
            grade * trial.thrust};
  }
};

/// The stiffness of one action between an element's ends: (U, V) or (W, W′) at each.
template <class Number>
struct EndStiffness {
  Matrix2<Number> start;
  /// Its rows are the start's, and its columns the end's.
  Matrix2<Number> across;
  Matrix2<Number> end;
};

/// From the even and odd shapes to the ends: theory (16.3). The matrix is in units of `unit`, and
/// the second displacement in units of 1 / `lever`.
template <bool Graded, class ElementMatrix, class Real>
BUCKLEMAP_INLINE auto at_ends(ElementMatrix& k, const Real& unit, const Real& lever) {
  k.assemble_ends();
  using Number = std::remove_cvref_t<decltype(k.at(0, 0))>;
  const Real aa = 0.25 * unit;
  const Real ab = aa * lever;
  const Real bb = ab * lever;
  const Number sum_a = k.at(0, 0) + k.at(2, 2);
  const Number sum_b = k.at(1, 0) + k.at(3, 2);
  const Number sum_d = k.at(1, 1) + k.at(3, 3);
  const Number less_a = k.at(0, 0) - k.at(2, 2);
  const Number less_b = k.at(1, 0) - k.at(3, 2);
  const Number less_d = k.at(3, 3) - k.at(1, 1);
  const auto scaled =
      [&](const Number& a, const Number& b, const Number& c, const Number& d)
          BUCKLEMAP_LAMBDA { return Matrix2<Number>{aa * a, ab * b, ab * c, bb * d}; };
  if constexpr (Graded) {
    const Number mixed_a = k.at(2, 0) + k.at(2, 0);
    const Number mixed_b = k.at(3, 0) + k.at(2, 1);
    const Number mixed_d = k.at(3, 1) + k.at(3, 1);
    const Number skew = k.at(3, 0) - k.at(2, 1);
    return EndStiffness<Number>{
        scaled(sum_a - mixed_a, mixed_b - sum_b, mixed_b - sum_b, sum_d - mixed_d),
        scaled(less_a, less_b + skew, skew - less_b, less_d),
        scaled(sum_a + mixed_a, sum_b + mixed_b, sum_b + mixed_b, sum_d + mixed_d)};
  } else {
    const Matrix2<Number> end = scaled(sum_a, sum_b, sum_b, sum_d);
    const Matrix2<Number> across = scaled(less_a, less_b, less_b, less_d);
    return EndStiffness<Number>{
        {end.a, -end.b, -end.b, end.d}, {across.a, across.b, -across.b, across.d}, end};
  }
}

}  // namespace bucklemap::detail
