#pragma once

#include <bucklemap/detail/channel/estimates.hpp>
#include <bucklemap/detail/exact/channel/half_channel.hpp>
#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {

/// A plain channel's exact roots, as a `WaveProblem`. Its load is k.
template <class Real>
struct ExactChannelProblem {
  PreparedChannel<Real> channel;
  /// `root` sets this, in its active lanes, to whether the buckle is symmetric.
  Mask<Real>& is_symmetric;

  /// The k at which thin-wall theory ends.
  BUCKLEMAP_INLINE Real limit() const { return strain_limit / channel.unit; }

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return channel.theta(m); }

  BUCKLEMAP_INLINE Mask<Real> could_be_stable(const Wave<Real>& wave) const {
    return withstands_contraction(wave, channel.nu);
  }

  BUCKLEMAP_OUTLINE Mask<Real> stable(const Wave<Real>& wave, const Real& k) const {
    const HalfChannel<Real> half(channel, wave, k);
    return half.probe(half.symmetric_web()).stable && half.probe(half.antisymmetric_web()).stable;
  }

  /// `k` is stable at every θ² above this: theory (4.6).
  BUCKLEMAP_INLINE Real stable_theta2(const Real& k) const {
    const Real flange = min(channel.tau, 0.7 * channel.eta * channel.gamma);
    const Real depth = select(channel.eta > 0.0, min(flange, Real(1.0)), Real(1.0));
    return k * pi_squared / ((1.0 - square(channel.nu)) * square(depth));
  }

  BUCKLEMAP_INLINE Real likely_half_waves() const {
    const auto [m, lambda] =
        half_waves_by_estimate<Real>(channel, [this](const Real& theta2) BUCKLEMAP_LAMBDA {
          return flange_web_estimate<Real>(channel, theta2);
        });
    return select(overall_estimate(theta(Real(1.0))) < lambda, Real(1.0), m);
  }

  /// The lowest root of either family, or `limit` if there is none below that.
  BUCKLEMAP_OUTLINE Root<Real> root(const Real& theta, double tolerance,
                                    const Mask<Real>& active) const {
    const auto wave = Wave<Real>::of(theta);
    const Real estimate =
        min(flange_web_estimate<Real>(channel, wave.theta2), overall_estimate(theta));
    RootSearch<Real> search = plate_search(estimate, 0.001 * wave.theta2, wave.theta2);
    const Real cap = limit();
    Mask<Real> capped = active && search.guess > 0.8 * cap;
    if (any(capped)) {
      capped = capped && stable(wave, cap);
      search.lower = min(search.lower, 0.01 * cap);
      search.guess = min(search.guess, cap);
    }
    search.upper = min(search.upper, 1.2 * cap);

    const Mask<Real> sought = active && !capped;
    FamilyScale<Real> scale;
    Mask<Real> symmetric = is_symmetric;
    const auto probe_at = [&](const Real& k) BUCKLEMAP_LAMBDA {
      const HalfChannel<Real> half(channel, theta, k);
      const Probe<Real> even = half.probe(half.symmetric_web());
      const Probe<Real> odd = half.probe(half.antisymmetric_web());
      // Each unstable trial is lower than the one before, so the last is next to the root.
      const Mask<Real> holds = even.stable && odd.stable;
      symmetric = select_mask(sought && !holds, !even.stable, symmetric);
      return scale.lesser(even.determinant, odd.determinant, holds);
    };
    const Root<Real> found = lowest_root(probe_at, search, tolerance, sought);
    is_symmetric = symmetric;
    return select_root(capped || found.stable_to >= cap, {cap, cap, active}, found);
  }

 private:
  /// Estimates λ, for a buckle in which the corners move. Narrow flanges act as ribs on the web.
  BUCKLEMAP_INLINE Real overall_estimate(const Real& theta) const {
    const OverallFactors<Real> rigid = overall_factors<Real>(channel, channel.properties, theta);
    const Mask<Real> has_ribs = channel.eta < 0.3;
    Real symmetric = pi_squared * rigid.flexural;
    if (any(has_ribs))
      symmetric = select(has_ribs, web_estimate<Real>(channel, square(theta)), symmetric);
    return min(symmetric, pi_squared * rigid.flexural_torsional);
  }
};

}  // namespace bucklemap::detail
