#pragma once

// The whole curve at the waves of the pure minima: theory, section 9.

#include <bucklemap/detail/exact/search/minimum.hpp>

namespace bucklemap::detail {

/// The whole curve at the wave of a pure minimum. Both loads are infinite if there is none.
template <class Real>
struct PureReading {
  CurvePoint<Real> whole = no_point<Real>();
  Real pure_load{infinity};
  /// It is over 1 where the minimum marks no distortional buckle, and its reading is fading out.
  Real allowance{1.0};
  /// Whether the allowance is on a ramp that is so steep as to magnify a guide's error.
  Mask<Real> is_steep = Real(1.0) < 0.0;

  BUCKLEMAP_INLINE Real value() const { return allowance * whole.load; }
  BUCKLEMAP_INLINE void set(const Mask<Real>& lanes, const PureReading& other) {
    *this = {select_point(lanes, other.whole, whole), select(lanes, other.pure_load, pure_load),
             select(lanes, other.allowance, allowance),
             select_mask(lanes, other.is_steep, is_steep)};
  }
};

/// It clears `sound` where the root fails.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE PureReading<Real> read_at(const SectionProblem<Memory>& whole,
                                            const CurvePoint<Real>& pure, Mask<Real>& sound) {
  const Mask<Real> exists = is_finite(pure.load);
  const CurvePoint<Real> guess{pure.theta2,
                               select(exists, min(pure.load, Real(strain_limit)), pure.load)};
  const SectionProblem<Memory> fine = whole.focused_on(guess);
  MinimumSolver<Memory> solver(fine, sound);
  const CurvePoint<Real> point =
      solver.solve({guess.theta2, 0.999 * guess.load}, 0.03 * guess.load, exists);
  sound = solver.sound();
  return {select_point(exists && point.load < strain_limit, point, no_point<Real>()), pure.load};
}

template <class Real>
struct PureMinima {
  CurvePoint<Real> lowest;
  /// The lowest of the readings, which may be at another minimum.
  PureReading<Real> reading;
  Mask<Real> found;
};

/// Keeps the lowest reading among a pure distortional curve's minima. One that marks no
/// distortional buckle fades out, so that the value does not jump where a minimum comes or goes.
template <class Real>
class DistortionalReadings {
 public:
  /// A pure root is found up to a strain of 1. By this one, its reading has faded.
  static constexpr double highest_minimum = 0.8;

  BUCKLEMAP_INLINE const CurvePoint<Real>& lowest_minimum() const { return lowest_; }

  /// Adds the reading of a minimum, whose load is infinite in a lane that has none. With
  /// `is_rival`, it is read beside the others. Otherwise only the lowest is.
  template <class Memory>
  BUCKLEMAP_OUTLINE void add(const SectionProblem<Memory>& whole, const CurvePoint<Real>& minimum,
                             bool is_rival, Mask<Real>& sound) {
    Mask<Real> lanes = sound && minimum.load < highest_minimum;
    if (!is_rival) {
      lanes = lanes && minimum.load < lowest_.load;
      by_height_.set(lanes, {});
    }
    if (!any(lanes)) return;
    keep_lower(lanes, minimum, lowest_);
    PureReading<Real> fresh = read_at(whole, select_point(lanes, minimum, no_point<Real>()), sound);
    const Real above_limit = max(minimum.load / strain_limit, Real(1.0));
    const Real above_curve = max(minimum.load / (sure_height * fresh.whole.load), Real(1.0));
    const Mask<Real> in_doubt = lanes && sound && is_finite(fresh.whole.load) &&
                                max(above_limit, above_curve) > (is_rival ? 0.0 : 1.0);
    if (any(in_doubt)) {
      const Real share = distortional_share(whole.exact(), fresh.whole, in_doubt);
      const Real for_share = square(max(sure_share / max(share, Real(1e-6)), Real(1.0))) *
                             fourth_power(max(minimum.load / sure_minimum, Real(1.0)));
      const Real depth = depth_of(whole.within(Space::distortional), minimum, in_doubt);
      const Real for_depth = fourth_power(1.0 + 4.0 * max(sure_depth - depth, Real(0.0)));
      // Where tension all but cancels the work of a distortion, its pure minimum races upwards as
      // the section changes. So the reading of a buckle that hardly distorts starts to fade early.
      const Real for_cancelling = 1.0 + clamp(10.0 * (0.45 - share), Real(0.0), Real(1.0)) *
                                            cancelling_rate * (above_curve - 1.0);
      fresh.allowance = for_share * for_depth * for_cancelling;
      const Mask<Real> is_on_ramp = share > 0.35 && for_cancelling > 1.0;
      fresh.is_steep = is_on_ramp || for_depth > 1.0;
      if (is_rival) by_share_.set(in_doubt && fresh.value() < by_share_.value(), fresh);
      const Real for_height = cube(max(above_limit, min(above_curve, for_depth)));
      fresh.allowance = select(in_doubt, min(for_share, for_height) * for_cancelling, Real(1.0));
      const Mask<Real> is_by_depth =
          for_depth > above_limit && for_depth < above_curve && for_height < for_share;
      fresh.is_steep = in_doubt && (is_on_ramp || is_by_depth);
    }
    by_height_.set(lanes && fresh.value() * penalty(fresh.pure_load) <
                                by_height_.value() * penalty(by_height_.pure_load),
                   fresh);
  }

  BUCKLEMAP_INLINE PureReading<Real> lowest_reading() const {
    PureReading<Real> lowest = by_height_;
    lowest.allowance =
        lowest.allowance * select(lowest.pure_load > lowest_.load,
                                  penalty(lowest.pure_load / lowest_.load), Real(1.0));
    lowest.set(by_share_.value() < lowest.value(), by_share_);
    lowest.set(!(lowest.value() < strain_limit), {});
    return lowest;
  }

 private:
  static constexpr double sure_share = 0.1;
  static constexpr double sure_height = 15;
  static constexpr double cancelling_rate = 0.03;
  static constexpr double sure_depth = 0.12;
  static constexpr double sure_minimum = 0.25;

  /// For a minimum that is so many times the lowest.
  BUCKLEMAP_INLINE static Real penalty(const Real& height) { return square(height) * sqrt(height); }
  BUCKLEMAP_INLINE static Real fourth_power(const Real& x) { return square(square(x)); }

  /// The share by which the pure curve has risen at twice θ² or at half of it, whichever is less.
  /// It is a quarter for a minimum that stands alone.
  template <class Memory>
  BUCKLEMAP_INLINE static Real depth_of(const SectionProblem<Memory>& pure,
                                        const CurvePoint<Real>& minimum, const Mask<Real>& lanes) {
    const SectionProblem<Memory> fine = pure.focused_on({2.0 * minimum.theta2, minimum.load});
    const auto beside = [&](double ratio) BUCKLEMAP_LAMBDA {
      MinimumSolver<Memory> solver(fine, lanes);
      const Real load =
          solver.solve({ratio * minimum.theta2, 1.2 * minimum.load}, 0.1 * minimum.load, lanes)
              .load;
      return select(solver.sound(), load, Real(infinity));
    };
    return min(beside(2), beside(0.5)) / minimum.load - 1.0;
  }

  /// One that cannot be found is 1, which is safe.
  template <class Memory>
  BUCKLEMAP_INLINE static Real distortional_share(const SectionProblem<Memory>& exact,
                                                  const CurvePoint<Real>& point,
                                                  const Mask<Real>& lanes) {
    MinimumSolver<Memory> solver(exact, lanes);
    const Real root = solver.solve(point, 1e-6 * point.load, lanes, Real(1e-8)).load;
    const Real share = exact.mean_shares(point.theta2, {root, root, solver.sound()}).distortional;
    return select(solver.sound() && is_finite(share), share, Real(1.0));
  }

  CurvePoint<Real> lowest_ = no_point<Real>();
  /// The lowest with each kind of allowance. That by height waits for the lowest minimum.
  PureReading<Real> by_height_, by_share_;
};

}  // namespace bucklemap::detail
