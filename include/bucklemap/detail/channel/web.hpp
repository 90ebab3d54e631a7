#pragma once

#include <bucklemap/detail/channel/estimates.hpp>
#include <bucklemap/detail/channel/plate.hpp>

namespace bucklemap::detail {

/// Half of the web, with its edge on a rib, at one load.
template <class Real>
struct RibbedWeb {
  Plate<Real> web;
  Real phi;
  Real psi;

  BUCKLEMAP_INLINE RibbedWeb(const Channel<Real>& channel, const Wave<Real>& wave, const Real& k)
      : web(wave, k * pi_squared, channel.nu, Real(0.5)) {
    const Rib<Real> rib = flange_rib(channel, wave);
    phi = rib.deflection.at(k * pi_squared);
    psi = rib.rotation.at(k * pi_squared);
  }

  /// Stable if the edge's 2×2 stiffness is positive definite and the clamped web has not buckled:
  /// theory (2.4).
  BUCKLEMAP_INLINE Probe<Real> probe(const EdgeStiffness<Real>& edge) const {
    const Real rotation = edge.rotation + psi * edge.clamped;
    const Real determinant = edge.free + psi * edge.deflection + phi * rotation;
    return {determinant / web.size(),
            determinant > 0.0 && rotation > 0.0 && edge.clamped > 0.0 && web.under_half_wave};
  }

  BUCKLEMAP_INLINE Probe<Real> symmetric() const { return probe(web.guided()); }
  BUCKLEMAP_INLINE Probe<Real> antisymmetric() const { return probe(web.hinged()); }
};

/// The web alone as a plate, with each flange as a rib under a free edge.
template <class Real>
struct WebProblem {
  Channel<Real> channel;

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return channel.theta(m); }

  BUCKLEMAP_INLINE Real likely_half_waves() const {
    const auto [m, lambda] = half_waves_by_estimate(
        channel, [this](const Real& theta2) BUCKLEMAP_LAMBDA { return estimate(theta2); });
    return select(estimate(square(theta(Real(1.0)))) < lambda, Real(1.0), m);
  }

  BUCKLEMAP_OUTLINE Mask<Real> stable(const Wave<Real>& wave, const Real& k) const {
    const RibbedWeb<Real> half(channel, wave, k);
    return half.symmetric().stable && half.antisymmetric().stable;
  }

  /// `k` is stable at every θ² above this. The second bound has the web carry ribs that are too
  /// shallow to carry themselves; theory (4.3) and (4.4).
  BUCKLEMAP_INLINE Real stable_theta2(const Real& k) const {
    const Real lambda = k * pi_squared;
    const Real shallow_ribs = 1.0 + 0.2 * channel.tau / channel.gamma * (2.0 + sqrt(lambda));
    return max(1.0 / square(channel.tau), shallow_ribs) * lambda / (1.0 - square(channel.nu));
  }

  BUCKLEMAP_INLINE Real estimate(const Real& theta2) const { return web_estimate(channel, theta2); }

  /// Each symmetry is solved apart, since their roots can all but meet.
  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    const auto wave = Wave<Real>::of(theta);
    const auto half = [&](const Real& k)
                          BUCKLEMAP_LAMBDA { return RibbedWeb<Real>(channel, wave, k); };
    RootSearch<Real> search = plate_search(estimate(wave.theta2), 0.01 * wave.theta2, wave.theta2);
    const Root<Real> symmetric =
        lowest_root([&](const Real& k) BUCKLEMAP_LAMBDA { return half(k).symmetric(); }, search,
                    tolerance, active);

    const auto undercut =
        active && symmetric.found && !half(symmetric.stable_to).antisymmetric().stable;
    if (!any(undercut)) return symmetric;
    search.guess = symmetric.stable_to;
    search.upper = symmetric.stable_to + search.step;
    return select_root(
        undercut,
        lowest_root([&](const Real& k) BUCKLEMAP_LAMBDA { return half(k).antisymmetric(); }, search,
                    tolerance, undercut),
        symmetric);
  }

  /// Just past a root, the symmetry that has buckled is the one that is unstable.
  BUCKLEMAP_OUTLINE Mask<Real> is_symmetric(const Real& theta, const Root<Real>& root) const {
    const Real past = root.value + 2.0 * (root.value - root.stable_to) + 1e-11 * root.value;
    return !RibbedWeb<Real>(channel, Wave<Real>::of(theta), past).symmetric().stable;
  }

  /// In the buckle at this root: the corners' deflection, as a share of the largest of it, mid-web
  /// deflection and flange-tip movement.
  BUCKLEMAP_INLINE Real corner_share(const Real& theta, const Root<Real>& root) const {
    const RibbedWeb<Real> half(channel, Wave<Real>::of(theta), root.value);
    const Plate<Real>& web = half.web;
    const EdgeStiffness<Real> guided = web.guided();
    const EdgeStiffness<Real> hinged = web.hinged();
    const Mask<Real> symmetric = is_symmetric(theta, root);

    const Real clamped = select(symmetric, guided.clamped, hinged.clamped);
    const Real coupling = select(symmetric, guided.coupling, hinged.coupling);
    const Real deflection =
        select(symmetric, guided.deflection, hinged.deflection) + half.phi * clamped;
    const Real rotation = select(symmetric, guided.rotation, hinged.rotation) + half.psi * clamped;
    // The null vector of the edge stiffness, from the row that has not cancelled.
    const auto first_row = abs(deflection) > abs(rotation);
    const Real corner = select(first_row, -coupling, rotation);
    const Real slope = select(first_row, deflection, -coupling);

    const Real middle =
        ((slope * web.second.cosh - corner * web.z2 * web.second.sinh) * web.first.one -
         (slope * web.first.cosh - corner * web.z1 * web.first.sinh) * web.second.one) /
        guided.clamped;
    const Real elsewhere = max(select(symmetric, abs(middle), Real(0.0)), channel.eta * abs(slope));
    return abs(corner) / max(abs(corner), elsewhere);
  }
};

}  // namespace bucklemap::detail
