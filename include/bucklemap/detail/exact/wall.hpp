#pragma once

#include <bucklemap/detail/exact/strip.hpp>
#include <bucklemap/detail/numeric/wave.hpp>

namespace bucklemap::detail {

/// The wave and the load at which a section is probed, with what every wall needs of them.
template <class Real>
struct Trial {
  Real nu, theta, theta2, deficit;
  /// The peak compressive stress over E.
  Real strain;
  /// 1 − ν², and θ⁴ / θ².
  Real plane, stretch;
  /// 1 / (1 − ν²), and 1 / θ².
  Real inverse_plane, inverse_theta2;

  BUCKLEMAP_INLINE Trial(const Real& poisson, const Wave<Real>& wave)
      : nu(poisson),
        theta(sqrt(wave.theta2)),
        theta2(wave.theta2),
        deficit(wave.deficit),
        strain(0.0),
        plane(1.0 - square(nu)),
        inverse_plane(1.0 / plane),
        inverse_theta2(1.0 / theta2) {
    stretch = theta2 - deficit * inverse_theta2;
  }
};

/// A wall in the direction that it is crossed. Stresses are shares of the peak compression.
template <class Real>
struct Wall {
  Real width;
  Vector2<Real> direction;
  Real thickness, inverse_thickness;
  Real start_stress, stress_rise;

  /// Bounds z for membrane action, and for bending, anywhere in the wall.
  BUCKLEMAP_INLINE Vector2<Real> rates_squared(const Trial<Real>& trial) const {
    const Real strain = trial.strain * max(abs(start_stress), abs(start_stress + stress_rise));
    const Real load = 12.0 * trial.plane * strain * trial.theta2 * square(inverse_thickness);
    return {trial.theta2 * (1.0 + 3.0 * strain) + 3.0 * trial.deficit * trial.inverse_theta2,
            sqrt(load + trial.deficit)};
  }

  /// `stress` is that at the middle of a piece of width `h`.
  BUCKLEMAP_INLINE StripEquation<Real> membrane(const Trial<Real>& trial, const Real& h,
                                                const Real& stress) const {
    const Real strain = trial.strain * stress;
    const Real along = trial.theta2 - trial.deficit * trial.inverse_theta2 * trial.inverse_plane;
    const Real compliance = h * inverse_thickness;
    const Real area = h * thickness;
    return {-(h * trial.theta),
            h * trial.theta * trial.nu,
            (2.0 + 2.0 * trial.nu) * compliance,
            trial.plane * compliance,
            area * (along - strain * trial.stretch),
            -(area * strain * trial.theta2)};
  }

  BUCKLEMAP_INLINE StripEquation<Real> bending(const Trial<Real>& trial, const Real& h,
                                               const Real& stress) const {
    const Real rigidity = h * cube(thickness) * trial.inverse_plane * (1.0 / 12.0);
    return {h,
            h * trial.nu * trial.theta2,
            Real(0.0),
            12.0 * h * trial.plane * cube(inverse_thickness),
            rigidity * (trial.plane * square(trial.theta2) - trial.deficit) -
                h * thickness * trial.strain * stress * trial.theta2,
            rigidity * (2.0 - 2.0 * trial.nu) * trial.theta2};
  }
};

/// The membrane and bending transfers of one piece.
template <class Real>
struct Piece {
  StripTransfer<Real> membrane, bending;
};

template <class Real>
BUCKLEMAP_OUTLINE void uniform_piece(const Wall<Real>& wall, const Trial<Real>& trial,
                                     const Same<Real>& h, Piece<Real>& piece) {
  piece.membrane = uniform_transfer(wall.membrane(trial, h, wall.start_stress));
  piece.bending = uniform_transfer(wall.bending(trial, h, wall.start_stress));
}

/// Replaces `piece` in the `graded` lanes. It runs from `from` to `from + share` of the wall.
template <class Real>
BUCKLEMAP_OUTLINE void graded_piece(const Wall<Real>& wall, const Trial<Real>& trial,
                                    const Same<Real>& from, const Real& share,
                                    const Mask<Real>& graded, Piece<Real>& piece) {
  const Real h = wall.width * share;
  const Real stress = wall.start_stress + (from + 0.5 * share) * wall.stress_rise;
  const Real softening = -(h * wall.thickness * trial.strain * share * wall.stress_rise);
  const Vector2<Real> rates = wall.rates_squared(trial);
  const Real h_or_none = select(graded, h, Real(0.0));
  const auto replace = [&graded](StripTransfer<Real>& old, const StripTransfer<Real>& fresh) {
    if (!any(!graded)) {
      old = fresh;
      return;
    }
    old = {select_matrix(graded, fresh.dd, old.dd), select_matrix(graded, fresh.df, old.df),
           select_matrix(graded, fresh.fd, old.fd), select_matrix(graded, fresh.ff, old.ff)};
  };
  replace(piece.membrane, graded_transfer(wall.membrane(trial, h, stress),
                                          {softening * trial.stretch, softening * trial.theta2},
                                          h_or_none * sqrt(rates.x)));
  replace(piece.bending,
          graded_transfer(wall.bending(trial, h, stress), {softening * trial.theta2, Real(0.0)},
                          h_or_none * sqrt(rates.x + rates.y)));
}

}  // namespace bucklemap::detail
