#pragma once

// A flange and half of the web, at one wave and one load: theory, section 17.
//
// Each wall's own axis points towards the corner. The corner's two translations are along the web
// and along the flange, so that each is one wall's slide and the other's deflection.

#include <bucklemap/detail/channel/measures.hpp>
#include <bucklemap/detail/channel/overall.hpp>
#include <bucklemap/detail/exact/channel/membrane.hpp>
#include <bucklemap/detail/numeric/lowest_root.hpp>

namespace bucklemap::detail {

/// A channel, with the constants that all its trials share.
template <class Real>
struct PreparedChannel : Channel<Real> {
  Real inverse_tau2;
  /// The strain at k = 1.
  Real unit;
  /// The web's rigidity in bending over its E t, which is the unit of every stiffness.
  Real rigidity;
  ChannelProperties<Real> properties;

  BUCKLEMAP_INLINE explicit PreparedChannel(const Channel<Real>& channel)
      : Channel<Real>(channel),
        inverse_tau2(1.0 / square(channel.tau)),
        unit(unit_strain(channel.gamma, channel.nu)),
        rigidity(unit * (1.0 / pi_squared)),
        properties(channel) {}
};

template <class Real>
class HalfChannel {
 public:
  /// The web's half in one family of buckles.
  struct Web {
    EdgeMinors<Real> bending, membrane;
  };

  /// At a real wave.
  BUCKLEMAP_INLINE HalfChannel(const PreparedChannel<Real>& channel, const Real& theta,
                               const Real& k)
      : HalfChannel(channel, Wave<Real>::of(theta), theta, Real(0.0), k) {}

  /// At a wave that may be a control point.
  BUCKLEMAP_INLINE HalfChannel(const PreparedChannel<Real>& channel, const Wave<Real>& wave,
                               const Real& k)
      : HalfChannel(channel, wave, sqrt(wave.theta2),
                    wave.deficit * (1.0 - k * channel.unit * (1.0 - square(channel.nu))) /
                        (wave.theta2 * (1.0 - square(channel.nu))),
                    k) {}

  BUCKLEMAP_INLINE Web symmetric_web() const {
    return {EdgeMinors<Real>::of(web_plate_.guided()), membrane_.even(web_half_)};
  }
  BUCKLEMAP_INLINE Web antisymmetric_web() const {
    return {EdgeMinors<Real>::of(web_plate_.hinged()), membrane_.odd(web_half_)};
  }
  BUCKLEMAP_INLINE Web web(const Mask<Real>& symmetric) const {
    const Web even = symmetric_web();
    const Web odd = antisymmetric_web();
    return {select_minors(symmetric, even.bending, odd.bending),
            select_minors(symmetric, even.membrane, odd.membrane)};
  }

  /// The count of Wittrick and Williams is zero if every wall is stable with the corner clamped,
  /// and each of the corner's four pivots is positive: theory (17.7).
  BUCKLEMAP_INLINE Probe<Real> probe(const Web& web) const {
    const Corner corner = corner_with(web);
    const Real least_clamped = min(web.bending.clamped, flange_bending_.clamped);
    const Real least_pivot = min(min(corner.bending.clamped, corner.membrane.clamped),
                                 min(corner.whole.first, corner.whole.free));
    return {corner.whole.free * inverse_size_,
            min(least_clamped, least_pivot) > 0.0 && signs_are_counts_};
  }

  /// The F of theory (9.1), for a load along the flange and one along the web's half, in that
  /// order. In the symmetric family only the first exists. Theory (17.8).
  BUCKLEMAP_INLINE Matrix2<Real> flexibility(const Mask<Real>& symmetric) const {
    const Web its_web = web(symmetric);
    const EdgeMinors<Real> whole = corner_with(its_web).whole;
    const FlangeLoad flange = flange_load();
    const Vector2<Real> from_web = membrane_.mean_slide(web_half_);
    const Warping warping = warping_with(its_web);
    const Matrix2<Real> through_corner =
        adjugate_form(whole, warping.of_flange(flange.on_corner), warping.of_web(from_web));
    const Real scale = 1.0 / whole.free;
    const Real flange_own =
        (membrane_.clamped_slide(flange_half_) + flange.through_tip) * (0.5 / tau_);
    const Real mutual =
        scale * through_corner.b + warping.compliance * flange.on_corner.y * from_web.y;
    return {scale * through_corner.a + warping.compliance * square(flange.on_corner.y) + flange_own,
            mutual, mutual,
            scale * through_corner.d + warping.compliance * square(from_web.y) +
                membrane_.clamped_slide(web_half_)};
  }

  /// At a root of the family that has this web, returns F times the determinant of `probe`, which
  /// stays finite there. Without `HasWebLoad`, only the entry for the flange is found.
  template <bool HasWebLoad>
  BUCKLEMAP_INLINE Matrix2<Real> residue(const Web& web) const {
    const Warping warping = warping_with(web);
    const Vector2<Real> zero{Real(0.0), Real(0.0)};
    const Matrix2<Real> form =
        adjugate_form(corner_with(web).whole, warping.of_flange(flange_load().on_corner),
                      HasWebLoad ? warping.of_web(membrane_.mean_slide(web_half_)) : zero);
    if constexpr (HasWebLoad) return form.times(inverse_size_);
    return {inverse_size_ * form.a, zero.x, zero.x, zero.x};
  }

 private:
  /// What a unit load along the flange does while the corner is clamped.
  struct FlangeLoad {
    Vector2<Real> on_corner;
    /// This part of its slide is from the movement of the tip.
    Real through_tip;
  };

  /// The load is on the flange's odd half, and its free edge takes no force.
  BUCKLEMAP_INLINE FlangeLoad flange_load() const {
    const EdgeMinors<Real> even = membrane_.even(flange_half_);
    const EdgeMinors<Real> odd = membrane_.odd(flange_half_);
    // The minors' common factors cancel, which spares all but one division.
    const Vector2<Real> on_edges = membrane_.clamped_times_slide(flange_half_);
    const EdgeMinors<Real> both = even + odd;
    const Real scale = 1.0 / (both.free * both.clamped * flange_half_.width);
    const Vector2<Real> tip = scale * (both.adjugate() * on_edges);
    return {even.numerators() * tip,
            dot(on_edges, tip) * even.clamped / (odd.clamped * flange_half_.width)};
  }

  /// Eliminating the corner's warping takes a wall's forces onto the two translations.
  struct Warping {
    Real compliance;
    Vector2<Real> carried;

    BUCKLEMAP_INLINE Vector2<Real> of_flange(const Vector2<Real>& force) const {
      return Vector2<Real>{Real(0.0), force.x}.plus(force.y, carried);
    }
    BUCKLEMAP_INLINE Vector2<Real> of_web(const Vector2<Real>& force) const {
      return Vector2<Real>{force.x, Real(0.0)}.plus(force.y, carried);
    }
  };

  BUCKLEMAP_INLINE Warping warping_with(const Web& web) const {
    const EdgeMinors<Real>&flange = flange_membrane_, &of_web = web.membrane;
    const Real scale = 1.0 / joined(of_web, flange).clamped;
    return {
        scale * flange.clamped * of_web.clamped,
        -scale * Vector2<Real>{of_web.coupling * flange.clamped, flange.coupling * of_web.clamped}};
  }

  /// Returns the flexibility between two forces on the corner, times the stiffness's `free`.
  BUCKLEMAP_INLINE static Matrix2<Real> adjugate_form(const EdgeMinors<Real>& whole,
                                                      const Vector2<Real>& first,
                                                      const Vector2<Real>& second) {
    const Matrix2<Real> adjugate = whole.adjugate();
    const Real mutual = dot(first, adjugate * second);
    return {dot(first, adjugate * first), mutual, mutual, dot(second, adjugate * second)};
  }

  /// The stiffness against the corner's two translations, from each action and from both.
  struct Corner {
    EdgeMinors<Real> bending, membrane, whole;
  };

  BUCKLEMAP_INLINE HalfChannel(const PreparedChannel<Real>& channel, const Wave<Real>& wave,
                               const Real& theta, const Real& lost_stretch, const Real& k)
      : tau_(channel.tau),
        rigidity_(channel.rigidity),
        web_plate_(wave, k * pi_squared, channel.nu, Real(0.5)),
        membrane_(theta, wave.theta2, lost_stretch, k * channel.unit, channel.nu),
        web_half_(membrane_.half(Real(0.5))),
        flange_half_(membrane_.half(0.5 * channel.eta)) {
    const Plate<Real> flange(wave, k * pi_squared * channel.inverse_tau2, channel.nu,
                             0.5 * channel.eta);
    flange_bending_ =
        with_free_edge(EdgeMinors<Real>::of(flange.guided()), EdgeMinors<Real>::of(flange.hinged()))
            .times(cube(channel.tau));
    const EdgeMinors<Real> even = membrane_.even(flange_half_);
    const EdgeMinors<Real> odd = membrane_.odd(flange_half_);
    flange_membrane_ = with_free_edge(even, odd).times(channel.tau);
    inverse_size_ = 1.0 / (web_plate_.size() * square(flange.size()));
    // The flange's free edge has two pivots in its plane. A flange of no width has none.
    const Mask<Real> tip_is_stable = (even + odd).second >= 0.0 && flange_membrane_.clamped > 0.0;
    signs_are_counts_ = web_plate_.under_half_wave &&
                        flange.z2 * square(channel.eta) > -pi_squared &&
                        membrane_.is_evanescent() && tip_is_stable;
  }

  BUCKLEMAP_INLINE Corner corner_with(const Web& web) const {
    EdgeMinors<Real> bending = joined(flange_bending_, web.bending).times(rigidity_);
    // With both axes towards the corner, a rotation gives the two walls opposite slopes.
    bending.coupling = -bending.coupling;
    const EdgeMinors<Real> membrane = joined(web.membrane, flange_membrane_);
    return {bending, membrane, bending + membrane};
  }

  Real tau_, rigidity_;
  Plate<Real> web_plate_;
  Membrane<Real> membrane_;
  typename Membrane<Real>::Half web_half_, flange_half_;
  EdgeMinors<Real> flange_bending_, flange_membrane_;
  /// This takes the growth out of the determinant, and leaves it nearly linear in k.
  Real inverse_size_;
  Mask<Real> signs_are_counts_;
};

}  // namespace bucklemap::detail
