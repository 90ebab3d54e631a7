#pragma once

// A load against θ², and its steps and slopes on logarithmic scales.

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

template <class Real>
struct CurvePoint {
  Real theta2, load;
};

template <class Real>
BUCKLEMAP_INLINE CurvePoint<Real> select_point(const Mask<Real>& mask, const CurvePoint<Real>& yes,
                                               const CurvePoint<Real>& no) {
  return {select(mask, yes.theta2, no.theta2), select(mask, yes.load, no.load)};
}

template <class Real>
BUCKLEMAP_INLINE CurvePoint<Real> no_point() {
  return {Real(not_a_number), Real(infinity)};
}

template <class Real>
BUCKLEMAP_INLINE void keep_lower(const Mask<Real>& eligible, const CurvePoint<Real>& candidate,
                                 CurvePoint<Real>& kept) {
  kept = select_point(eligible && candidate.load < kept.load, candidate, kept);
}

/// ln(to / from), to 4% for a ratio of up to 2.
template <class Real>
BUCKLEMAP_INLINE Real log_ratio(const Real& from, const Same<Real>& to) {
  return 2.0 * (to - from) / (to + from);
}

/// The ratio whose `log_ratio` is `step`.
template <class Real>
BUCKLEMAP_INLINE Rounded<Real> exp_step(const Real& step) {
  return (2.0 + step) / (2.0 - step);
}

template <class Real>
BUCKLEMAP_INLINE Real log_slope(const CurvePoint<Real>& from, const CurvePoint<Real>& to) {
  return log_ratio(from.load, to.load) / log_ratio(from.theta2, to.theta2);
}

/// The load of a shape that does not change with the wave is a/θ² + b + cθ²: theory (4.1). This is
/// the one through three points.
template <class Real>
class BranchFit {
 public:
  BUCKLEMAP_INLINE BranchFit(const CurvePoint<Real>& longer, const CurvePoint<Real>& middle,
                             const CurvePoint<Real>& shorter)
      : middle_(middle) {
    // A chord from s₁ to s₂ has the slope c − a / (s₁ s₂).
    const Real before = (middle.load - longer.load) / (middle.theta2 - longer.theta2);
    const Real after = (shorter.load - middle.load) / (shorter.theta2 - middle.theta2);
    const Real scale = 1.0 / (shorter.theta2 - longer.theta2);
    a_ = (after - before) * longer.theta2 * middle.theta2 * shorter.theta2 * scale;
    c_ = (after * shorter.theta2 - before * longer.theta2) * scale;
  }

  BUCKLEMAP_INLINE Mask<Real> has_minimum() const { return a_ > 0.0 && c_ > 0.0; }

  /// That of the middle point, if the fit has no minimum.
  BUCKLEMAP_INLINE Real best_theta2() const {
    return select(has_minimum(), sqrt(a_ / c_), middle_.theta2);
  }

  BUCKLEMAP_INLINE CurvePoint<Real> at(const Real& theta2) const {
    return {theta2,
            middle_.load + (theta2 - middle_.theta2) * (c_ - a_ / (theta2 * middle_.theta2))};
  }

 private:
  CurvePoint<Real> middle_;
  Real a_, c_;
};

}  // namespace bucklemap::detail
