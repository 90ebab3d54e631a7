#pragma once

#include <bucklemap/detail/channel/estimates.hpp>
#include <bucklemap/detail/channel/plate.hpp>

namespace bucklemap::detail {

/// Flange, web and flange as plates with straight corners. Only the symmetric buckle is solved:
/// with straight edges a web is never stiffer against it than against the antisymmetric one.
template <class Real>
struct FlangeWebProblem {
  Channel<Real> channel;
  Real inverse_tau2;

  BUCKLEMAP_INLINE explicit FlangeWebProblem(const Channel<Real>& column)
      : channel(column), inverse_tau2(1.0 / square(column.tau)) {}

  /// Theory (2.2): the corner's stiffness against rotation, cleared of its poles. The load is
  /// stable if that stiffness is positive and neither wall has buckled with the corner clamped.
  BUCKLEMAP_INLINE Probe<Real> probe(const Wave<Real>& wave, const Real& k) const {
    const Real lambda = k * pi_squared;
    const Plate<Real> web(wave, lambda, channel.nu, Real(0.5));
    const Plate<Real> flange(wave, lambda * inverse_tau2, channel.nu, channel.eta);
    const EdgeStiffness<Real> web_edge = web.guided();
    const Real flange_clamped = flange.cantilever();
    const Real flange_rotation = cube(channel.tau) * 2.0 * flange.delta * flange.hinged().free;

    const Real corner = web_edge.rotation * flange_clamped + flange_rotation * web_edge.clamped;
    return {corner / (web.size() * flange.size() * flange.delta),
            corner > 0.0 && web_edge.clamped > 0.0 && flange_clamped > 0.0 && web.under_half_wave &&
                flange.under_half_wave};
  }

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return channel.theta(m); }

  BUCKLEMAP_INLINE Real likely_half_waves() const {
    return half_waves_by_estimate(
               channel, [this](const Real& theta2) BUCKLEMAP_LAMBDA { return estimate(theta2); })
        .half_waves;
  }

  BUCKLEMAP_OUTLINE Mask<Real> stable(const Wave<Real>& wave, const Real& k) const {
    return probe(wave, k).stable;
  }

  /// Bending along the member alone resists a load of this many times θ².
  BUCKLEMAP_INLINE Real least_resistance() const {
    return (1.0 - square(channel.nu)) * min(square(channel.tau), Real(1.0));
  }

  /// `k` is stable at every θ² above this: theory (4.3).
  BUCKLEMAP_INLINE Real stable_theta2(const Real& k) const {
    return k * pi_squared / least_resistance();
  }

  BUCKLEMAP_INLINE Real estimate(const Real& theta2) const {
    return flange_web_estimate(channel, theta2);
  }

  BUCKLEMAP_INLINE RootSearch<Real> search(const Wave<Real>& wave) const {
    return plate_search(estimate(wave.theta2), 0.99 * least_resistance() * wave.theta2,
                        wave.theta2);
  }

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    const auto wave = Wave<Real>::of(theta);
    return lowest_root([&](const Real& k) BUCKLEMAP_LAMBDA { return probe(wave, k); }, search(wave),
                       tolerance, active);
  }
};

}  // namespace bucklemap::detail
