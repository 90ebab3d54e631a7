#pragma once

// Cheap estimates that start the root finder within about 1%. They affect speed only.
// Loads here are λ = kπ², and the constants are Rayleigh quotients of beam modes.

#include <bucklemap/detail/channel/channel.hpp>
#include <bucklemap/detail/numeric/lowest_root.hpp>
#include <bucklemap/detail/numeric/wave_minimum.hpp>

namespace bucklemap::detail {

/// Not below the root of the web with both edges clamped, which no model exceeds.
template <class Real>
BUCKLEMAP_INLINE Real clamped_web_lambda(const Real& theta2) {
  return 500.57 / theta2 + 24.61 + theta2;
}

/// The web with straight edges, each held by (stiffness − softening λ) / (1 − λ / pole).
/// The web's own edge stiffness is modelled by its zero, its slope there and its pole.
template <class Real>
BUCKLEMAP_INLINE Real restrained_web_lambda(const Real& theta2, const Spring<Real>& spring,
                                            const Same<Real>& inverse_pole) {
  const Real hinged = pi_squared * pi_squared / theta2 + 2.0 * pi_squared + theta2;
  const Real clamped = clamped_web_lambda(theta2);
  const Real web = theta2 * (clamped - hinged) * (0.25 / pi_squared);
  return lower_quadratic_root(
      web * inverse_pole + spring.softening,
      web * (1.0 + hinged * inverse_pole) + spring.stiffness + spring.softening * clamped,
      web * hinged + spring.stiffness * clamped);
}

/// A free edge carries a wave of its own, at this share of the load θ² of an endless plate.
template <class Real>
BUCKLEMAP_INLINE Real edge_wave_factor(const Real& nu) {
  return 1.0 - square(square(nu)) * (0.25 + 0.73 * nu);
}

template <class Real>
BUCKLEMAP_INLINE Real flange_web_estimate(const Channel<Real>& channel, const Real& theta2) {
  const Real eta2 = square(channel.eta);
  const Real tau2 = square(channel.tau);
  // The flange's hinged and clamped loads, times η² and η⁴ to allow η = 0.
  const Real along = edge_wave_factor(channel.nu) * theta2 * eta2;
  const Real hinged = tau2 * (along + 6.0 * (1.0 - channel.nu));
  const Real clamped = tau2 * (12.36 / theta2 + (along + 9.3 - 11.0 * channel.nu) * eta2);
  const Real inverse_pole = eta2 / clamped;
  const Real slope = channel.tau * channel.eta * theta2 * (1.0 / 3.0) *
                     max(1.0 - hinged * inverse_pole, Real(0.001));
  return restrained_web_lambda(theta2, {slope * hinged, slope * eta2}, inverse_pole * eta2);
}

/// A two-term Ritz solution: the buckle with straight edges, and a translation of the section.
template <class Real>
BUCKLEMAP_INLINE Real web_estimate(const Channel<Real>& channel, const Real& theta2) {
  const Rib<Real> rib = flange_rib(channel, Wave<Real>{theta2, Real(0.0)});
  const Real local = restrained_web_lambda(theta2, rib.rotation, Real(0.0));
  const Real inverse_theta2 = 1.0 / theta2;
  const Real local_mass = 0.5 + 2.0 * pi_squared * rib.rotation.softening * inverse_theta2;
  const Real sway_mass = 1.0 + 2.0 * channel.tau * channel.eta;
  const Real sway = theta2 + 2.0 * rib.deflection.stiffness * inverse_theta2;
  const Real coupling = theta2 + channel.nu * pi_squared;
  constexpr double overlap = 4.0 / pi_squared;
  return lower_quadratic_root(sway_mass * local_mass - overlap,
                              (sway + sway_mass * local) * local_mass - 2.0 * overlap * coupling,
                              sway * local * local_mass - overlap * square(coupling));
}

/// A search in k from an estimate of λ and a bound below it.
template <class Real>
BUCKLEMAP_INLINE RootSearch<Real> plate_search(const Real& estimate, const Same<Real>& lower,
                                               const Real& theta2) {
  constexpr double to_k = 1.0 / pi_squared;
  const Real upper = 1.001 * clamped_web_lambda(theta2);
  const Real guess = clamp(estimate, lower, upper) * to_k;
  // At short waves the roots crowd together, and the estimates sharpen with them.
  return {lower * to_k, upper * to_k, guess, 0.2 * guess / (40.0 + theta2)};
}

template <class Real>
struct LikelyWaves {
  Real half_waves;
  Real lambda;
};

/// Returns a θ² near the short-wave minimum. The root is that of a web clamped by thick flanges, or
/// of wide flanges held by the web, whichever is weaker.
template <class Real>
BUCKLEMAP_INLINE Real likely_plate_theta2(const Channel<Real>& channel) {
  const Real flange_theta2 = 3.5 / max(square(channel.eta), Real(1e-6)) /
                             sqrt(1.0 + 4.0 * cube(channel.tau) / max(channel.eta, Real(1e-3)));
  return min(flange_theta2, Real(14.0));
}

/// The m near the short-wave minimum of `lambda(θ²)`, and about the λ there.
template <class Real, class Estimate>
BUCKLEMAP_INLINE LikelyWaves<Real> half_waves_by_estimate(const Channel<Real>& channel,
                                                          const Estimate& lambda) {
  Real theta2 = likely_plate_theta2(channel);
  const Real per_single = square(channel.alpha * (1.0 / pi));
  Real lowest(0.0);
  Mask<Real> refine = theta2 > 0.0;
  for (int pass = 0; pass < 2 && any(refine); ++pass) {
    const double ratio = pass == 0 ? 1.5 : 1.1;
    lowest = select(refine, lambda(theta2), lowest);
    const Real step =
        step_to_minimum(lambda(theta2 * (1.0 / ratio)), lowest, lambda(theta2 * ratio), ratio, 3.0);
    theta2 = select(refine, theta2 * step, theta2);
    // One fit is close enough to choose among a few half-waves.
    refine = theta2 * per_single > 25.0;
  }
  return {best_whole_waves<Real>(theta2 * per_single), lowest};
}

}  // namespace bucklemap::detail
