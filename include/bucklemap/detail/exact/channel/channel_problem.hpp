#pragma once

#include <bucklemap/detail/channel/estimates.hpp>
#include <bucklemap/detail/exact/channel/half_channel.hpp>
#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {

/// What the search for a root learns of its buckle.
template <class Real>
struct FoundBuckle {
  Mask<Real> is_symmetric;
  /// These are as in `ChannelBuckle`. They are found only with a lattice and a close tolerance.
  Matrix2<Real> slides;
};

/// A plain channel's exact roots, as a `WaveProblem`. Its load is k.
template <class Real>
struct ExactChannelProblem {
  PreparedChannel<Real> channel;
  /// The search for a root sets this, in its active lanes.
  FoundBuckle<Real>& buckle;
  /// Divisions are slow, so these two are kept.
  Real single_theta = channel.theta(Real(1.0));
  Real highest_k = strain_limit / channel.unit;

  /// The k at which thin-wall theory ends.
  BUCKLEMAP_INLINE Real limit() const { return highest_k; }

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return m * single_theta; }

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

  /// The walls' root with straight corners: at `theta2`, or with 0 near its own best wave.
  BUCKLEMAP_INLINE CurvePoint<Real> plate_estimate(const Real& theta2) const {
    const Real wave = select(theta2 > 0.0, theta2, likely_plate_theta2<Real>(channel));
    return {wave, flange_web_estimate<Real>(channel, wave) * (1.0 / pi_squared)};
  }
  /// That estimate is seldom too low by more than this factor.
  static constexpr double plate_allowance = 1.03;

  /// The strain at k = 1.
  BUCKLEMAP_INLINE Real greatest_strain() const { return channel.unit; }

  /// A free section's roots keep their digits at any wave.
  BUCKLEMAP_INLINE static Real rounding(const Real& /*theta2*/, const Real& /*k*/) {
    return Real(0.0);
  }

  BUCKLEMAP_INLINE RootGuess<Real> guess_at(const Real& theta) const {
    const Real theta2 = square(theta);
    const Real estimate = min(flange_web_estimate<Real>(channel, theta2), overall_estimate(theta));
    const RootSearch<Real> search = plate_search(estimate, 0.001 * theta2, theta2);
    return {search.guess, search.step};
  }

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    return root_from(theta, guess_at(theta), tolerance, active);
  }

  /// The lowest root of either family, or `limit` if there is none below that.
  BUCKLEMAP_OUTLINE Root<Real> root_from(const Real& theta, const RootGuess<Real>& start,
                                         double tolerance, const Mask<Real>& active,
                                         const Lattice<Real>& lattice = {}) const {
    const auto wave = Wave<Real>::of(theta);
    RootSearch<Real> search = plate_search(Real(0.0), 0.001 * wave.theta2, wave.theta2);
    search.guess = start.guess;
    search.step = start.miss;
    const Real cap = limit();
    Mask<Real> capped = active && search.guess > 0.8 * cap;
    if (any(capped)) {
      capped = capped && stable(wave, cap);
      search.lower = min(search.lower, 0.01 * cap);
      search.guess = min(search.guess, cap);
    }
    search.upper = min(search.upper, 1.2 * cap);

    const auto probe_at = [&](const Real& k, const Mask<Real>& /*lanes*/) BUCKLEMAP_LAMBDA {
      const auto [even, odd] = probe_families(theta, k);
      const Real failures =
          select(even.stable, Real(0.0), Real(1.0)) + select(odd.stable, Real(0.0), Real(1.0));
      return SectionProbe<Real>{
          {{even.determinant}, {odd.determinant}}, even.stable && odd.stable, failures};
    };
    const Mask<Real> sought = active && !capped;
    RootCell<Real> cell{};
    Root<Real> found = find_cell(probe_at, search, tolerance, lattice, sought, cell);
    const Families<Real> crossings = cell.crossings();
    buckle.is_symmetric =
        select_mask(sought, crossings.symmetric <= crossings.antisymmetric, buckle.is_symmetric);
    if (const Mask<Real> in_cell = sought && found.found && lattice.applies(); any(in_cell)) {
      const auto holds =
          [&](const Real& k, const Mask<Real>& lanes, bool is_first)
              BUCKLEMAP_LAMBDA { return holds_in_cell(theta, k, cell, lanes, is_first); };
      found = select_root(in_cell, root_in_cell(probe_at, holds, cell, tolerance, in_cell), found);
    }
    return select_root(capped || found.stable_to >= cap, {cap, cap, active}, found);
  }

 private:
  BUCKLEMAP_OUTLINE Families<Probe<Real>> probe_families(Borrowed<Real> theta,
                                                         Borrowed<Real> k) const {
    const HalfChannel<Real> half(channel, theta, k);
    return {half.probe(half.symmetric_web()), half.probe(half.antisymmetric_web())};
  }

  /// Counts at a load within the root's cell. Most buckles are symmetric, and the other family
  /// needs no count where it is stable at the top of the cell. With `finds_slides`, the load is
  /// next to the root, and F there has a pole whose residue is the slides: theory (17.11).
  BUCKLEMAP_OUTLINE Mask<Real> holds_in_cell(Borrowed<Real> theta, Borrowed<Real> k,
                                             const RootCell<Real>& cell, const Mask<Real>& lanes,
                                             bool finds_slides) const {
    const HalfChannel<Real> half(channel, theta, k);
    const Families<Scaled<Real>>&from = cell.at_low.determinants, &to = cell.at_high.determinants;
    const Mask<Real> symmetric_alone = to.symmetric.value < 0.0 && cell.at_high.roots_below < 1.5;
    const auto keep_slides = [&](const Mask<Real>& where, const Matrix2<Real>& residue,
                                 const Real& low, const Real& high) BUCKLEMAP_LAMBDA {
      const Real scale =
          select(high <= 0.0, (cell.high - cell.low) / ((low - high) * k), Real(not_a_number));
      buckle.slides = select_matrix(where, residue.times(scale), buckle.slides);
    };

    const auto even = half.symmetric_web();
    Mask<Real> holds = half.probe(even).stable;
    if (finds_slides) {
      keep_slides(lanes && buckle.is_symmetric, half.template residue<false>(even),
                  from.symmetric.value, to.symmetric.value);
    }
    if (!any(lanes && !symmetric_alone)) return holds;
    const auto odd = half.antisymmetric_web();
    if (finds_slides) {
      keep_slides(lanes && !buckle.is_symmetric, half.template residue<true>(odd),
                  from.antisymmetric.value, to.antisymmetric.value);
    }
    return holds && (symmetric_alone || half.probe(odd).stable);
  }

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
