#pragma once

// The solved points of a walk along a curve, about the place that it has reached.

#include <array>

#include <bucklemap/detail/numeric/curve.hpp>

namespace bucklemap::detail {

/// Three points of the curve, of which the middle one is the lowest.
template <class Real>
struct Dip {
  CurvePoint<Real> longer, lowest, shorter;

  /// How far the middle is below the chord, over what a curvature of 1 would give.
  BUCKLEMAP_INLINE Real curvature() const {
    const Real before = log_ratio(longer.theta2, lowest.theta2);
    const Real after = log_ratio(lowest.theta2, shorter.theta2);
    return 2.0 * (log_slope(lowest, shorter) - log_slope(longer, lowest)) / (before + after);
  }
};

template <class Real>
BUCKLEMAP_INLINE Dip<Real> select_dip(const Mask<Real>& mask, const Dip<Real>& yes,
                                      const Dip<Real>& no) {
  return {select_point(mask, yes.longer, no.longer), select_point(mask, yes.lowest, no.lowest),
          select_point(mask, yes.shorter, no.shorter)};
}

/// From one sample to the next, on logarithmic scales.
template <class Real>
struct Stride {
  Real length, slope;

  BUCKLEMAP_INLINE static Stride between(const CurvePoint<Real>& from, const CurvePoint<Real>& to) {
    const Real length = log_ratio(from.theta2, to.theta2);
    return {length, 2.0 * (to.load - from.load) / ((to.load + from.load) * length)};
  }
  BUCKLEMAP_INLINE void set(const Mask<Real>& lanes, const Stride& other) {
    *this = {select(lanes, other.length, length), select(lanes, other.slope, slope)};
  }
};

template <class Real>
class WalkSamples {
 public:
  /// From long waves to short. `earliest` has a load of 0 until the walk has moved.
  CurvePoint<Real> earliest{Real(1.0), Real(1.0)};
  CurvePoint<Real> earlier{earliest};
  CurvePoint<Real> latest{earliest};
  /// To `earlier`, to `latest`, and on to the nearest sample ahead.
  Stride<Real> before{Real(1.0), Real(0.0)};
  Stride<Real> last{before};
  Stride<Real> next{before};

  BUCKLEMAP_INLINE const CurvePoint<Real>& ahead() const { return ahead_[0]; }
  BUCKLEMAP_INLINE Mask<Real> has_ahead() const { return ahead_[0].load > 0.0; }
  BUCKLEMAP_INLINE Mask<Real> at_dip() const {
    return earlier.load < earliest.load && earlier.load <= latest.load;
  }

  /// As if the curve had been level for a `length` before.
  BUCKLEMAP_INLINE void restart(const CurvePoint<Real>& point, const Real& length,
                                const Mask<Real>& lanes) {
    earliest = select_point(lanes, {point.theta2, Real(0.0)}, earliest);
    earlier = select_point(lanes, {point.theta2 * exp_step(-length), point.load}, earlier);
    latest = select_point(lanes, point, latest);
    before.set(lanes, {length, Real(0.0)});
    last.set(lanes, {length, Real(0.0)});
    BUCKLEMAP_UNROLL
    for (int i = 0; i < room; ++i) ahead_[i].load = select(lanes, Real(0.0), ahead_[i].load);
  }

  /// Inserts a point after `earlier` and before any that is ahead. The farthest may be forgotten.
  BUCKLEMAP_INLINE void insert(const CurvePoint<Real>& point, const Mask<Real>& lanes) {
    const Mask<Real> is_behind = lanes && point.theta2 < latest.theta2;
    BUCKLEMAP_UNROLL
    for (int i = room - 1; i > 0; --i) ahead_[i] = select_point(lanes, ahead_[i - 1], ahead_[i]);
    ahead_[0] = select_point(lanes, select_point(is_behind, latest, point), ahead_[0]);
    latest = select_point(is_behind, point, latest);
    if (any(is_behind)) last.set(is_behind, Stride<Real>::between(earlier, latest));
    next = Stride<Real>::between(latest, ahead_[0]);
  }

  BUCKLEMAP_INLINE void advance(const Mask<Real>& lanes) {
    earliest = select_point(lanes, earlier, earliest);
    earlier = select_point(lanes, latest, earlier);
    latest = select_point(lanes, ahead_[0], latest);
    BUCKLEMAP_UNROLL
    for (int i = 0; i + 1 < room; ++i) ahead_[i] = select_point(lanes, ahead_[i + 1], ahead_[i]);
    ahead_[room - 1].load = select(lanes, Real(0.0), ahead_[room - 1].load);
    before.set(lanes, last);
    last.set(lanes, next);
    if (any(has_ahead())) next = Stride<Real>::between(latest, ahead_[0]);
  }

 private:
  static constexpr int room = 4;

  /// The nearest is first, and a place that is empty has a load of 0.
  std::array<CurvePoint<Real>, room> ahead_{{{Real(2.0), Real(0.0)},
                                             {Real(2.0), Real(0.0)},
                                             {Real(2.0), Real(0.0)},
                                             {Real(2.0), Real(0.0)}}};
};

}  // namespace bucklemap::detail
