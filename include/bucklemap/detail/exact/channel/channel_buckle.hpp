#pragma once

// The shares of a plain channel's buckle, and its name. The channel has as many flats as rigid
// motions, so it has no distortional space, and whatever is not overall is local.

#include <bucklemap/detail/exact/channel/half_channel.hpp>
#include <bucklemap/detail/exact/modes/shares.hpp>

namespace bucklemap::detail {

/// The buckle at a root of a channel that has flanges.
template <class Real>
struct ChannelBuckle {
  const PreparedChannel<Real>& channel;
  Real theta;
  Real k;
  Mask<Real> is_symmetric;
  /// The mean slides of the flange and of the web, times themselves, for a buckle of unit energy:
  /// theory (9.4).
  Matrix2<Real> slides;

  BUCKLEMAP_OUTLINE Shares<Real> shares() const {
    const Matrix2<Real> at_rest = flexibility(next_to_no_load);
    Real overall = overall_share(at_rest, slides);
    // The slides' size is good to about a millionth, and has steps that large from one cell to the
    // next. So where the name turns on it, it is found from F on both sides of the root. The root's
    // own error cancels in their difference.
    if (const Mask<Real> is_close = abs(overall - 0.5) < 1e-3; any(is_close)) {
      constexpr double offset = 1e-6;
      const Real across = overall_share(at_rest, flexibility(1.0 - offset)) -
                          overall_share(at_rest, flexibility(1.0 + offset));
      overall = select(is_close, (0.5 * offset) * across, overall);
    }
    return named_shares(overall, overall, name_motion(),
                        overall > -share_slack && overall < 1.0 + share_slack);
  }

  /// The name of the largest share. Two bounds settle most names without the shares themselves.
  BUCKLEMAP_INLINE NamedMode<Real> name(const Mask<Real>& lanes) const {
    const Mask<Real> is_overall = most_local_share() < settling_share;
    if (!any(lanes && !(is_overall && is_symmetric))) return flexural();
    const Mask<Real> is_local = most_overall_share() < settling_share;
    NamedMode<Real> settled{Real(code(Mode::local)), Real(1.0)};
    if (any(is_overall)) settled = select_name(is_overall, name_motion(), settled);
    const Mask<Real> is_open = lanes && !is_overall && !is_local;
    return any(is_open) ? select_name(is_open, shares().named, settled) : settled;
  }

  BUCKLEMAP_INLINE static NamedMode<Real> flexural() {
    return name_rigid_motion(Real(1.0), Real(0.0));
  }

 private:
  /// A share that is under this cannot be the larger of two.
  static constexpr double settling_share = 0.45;
  /// `Plate` needs a load, and this share of the root stands for none.
  static constexpr double next_to_no_load = 1e-6;

  BUCKLEMAP_OUTLINE Matrix2<Real> flexibility(double share_of_root) const {
    return HalfChannel<Real>(channel, theta, k * share_of_root).flexibility(is_symmetric);
  }

  BUCKLEMAP_INLINE Real overall_share(const Matrix2<Real>& at_rest,
                                      const Matrix2<Real>& squared_slides) const {
    const Matrix2<Real> energy = at_rest.inverse() * squared_slides;
    return select(is_symmetric, squared_slides.a / at_rest.a, energy.a + energy.d);
  }

  /// The mean square of a rigid motion's movement along the web, at this distance from the web
  /// towards the flanges' tips. The flange's slide is half of the twist.
  BUCKLEMAP_INLINE Real squared_sway(const Real& distance) const {
    const Vector2<Real> sway{2.0 * distance, Real(1.0)};
    return max(dot(sway, slides * sway), Real(0.0));
  }

  /// The name of the rigid motion that has these slides.
  BUCKLEMAP_INLINE NamedMode<Real> name_motion() const {
    const ChannelProperties<Real>& section = channel.properties;
    const Real gyration2 = (section.weak_inertia + section.strong_inertia) * section.inverse_area;
    return select_name(
        is_symmetric, flexural(),
        name_rigid_motion<Real>(squared_sway(section.centroid), 4.0 * slides.a * gyration2));
  }

  /// The overall part of a buckle has less energy than any other shape with its slides, such as
  /// the rigid section's: theory (17.9).
  BUCKLEMAP_INLINE Real most_overall_share() const {
    const ChannelProperties<Real>& section = channel.properties;
    const Real twist2 = 4.0 * slides.a;
    const Real flexure =
        select(is_symmetric, section.weak_inertia * slides.a,
               2.0 * (section.strong_inertia * squared_sway(-section.shear_centre) +
                      section.warping * twist2));
    const Real torsion = select(is_symmetric, Real(0.0), section.torsion * twist2);
    return 0.5 * square(theta) * (square(theta) * flexure + 0.5 * (1.0 - channel.nu) * torsion) /
           (1.0 - square(channel.nu));
  }

  /// The local share is at most the root over the pure local root, which the section's flexibility
  /// as a frame bounds from below: theory (17.10).
  BUCKLEMAP_INLINE Real most_local_share() const {
    const Real& eta = channel.eta;
    const Real flange_area = channel.tau * eta;
    const Real bending = 1.0 / 90 + square(eta) * (square(eta) * channel.inverse_tau2 * (1.0 / 6) +
                                                   flange_area * (2.0 / 9));
    const Real stretching = (1.0 + 2.0 * flange_area) * (1.0 + square(eta)) *
                            (1.0 + eta * channel.tau * channel.inverse_tau2);
    const Real frame = 12.0 * square(channel.gamma) * bending + (1.0 + channel.nu) * stretching;
    return k * channel.unit * (1.0 + channel.nu + square(theta) * frame);
  }
};

}  // namespace bucklemap::detail
