#pragma once

#include <bucklemap/detail/exact/search/dips.hpp>

namespace bucklemap::detail {

/// Closes in on a minimum of one curve.
template <class Memory>
class MinimumSolver {
  using Real = typename Memory::Real;

 public:
  /// The minimum itself is solved to this tolerance.
  static constexpr double tolerance = 1e-11;
  /// The points that place a minimum are solved to this one. A root is interpolated, and so far
  /// better than its bracket.
  static constexpr double placing_tolerance = 1e-6;
  /// A flatter dip may be only the rounding of a level curve.
  static constexpr double least_curvature = 1e-4;

  BUCKLEMAP_INLINE MinimumSolver(const SectionProblem<Memory>& problem, const Mask<Real>& active)
      : problem_(problem), sound_(active) {}

  /// False where a root failed.
  BUCKLEMAP_INLINE const Mask<Real>& sound() const { return sound_; }

  /// The curve at the wave of `guess`, whose load is out by about `miss`.
  BUCKLEMAP_OUTLINE CurvePoint<Real> solve(const CurvePoint<Real>& guess, const Real& miss,
                                           const Mask<Real>& active,
                                           const Real& within = Real(tolerance)) {
    const Mask<Real> lanes = active && sound_;
    if (!any(lanes)) return guess;
    // Rounding in a guide is far above the tolerance of an exact minimum.
    const Real bracket = problem_.is_guided ? max(within, Real(0.1 * placing_tolerance)) : within;
    const Root<Real> found = problem_.root_near(
        guess.theta2, guess.load, max(miss, 0.8 * bracket * guess.load), bracket, lanes);
    sound_ = sound_ && (found.found || !lanes);
    return {guess.theta2, select(lanes, found.value, guess.load)};
  }

  /// The minimum of a dip whose points are known to `within`. Its load is infinite where the dip
  /// was only the rounding of a level curve.
  BUCKLEMAP_OUTLINE CurvePoint<Real> bottom_of(Dip<Real> dip, double within,
                                               const Mask<Real>& lanes) {
    const CurvePoint<Real> quick = straddle(dip, within, lanes);
    const Mask<Real> open = lanes && sound_ && !is_finite(quick.load);
    if (!any(open)) return quick;
    const Mask<Real> real = is_real(dip, within, open);
    return select_point(real, close_in(dip, real), quick);
  }

  /// Narrows the dip, whose middle stays the lowest, and solves the minimum of its last fit.
  BUCKLEMAP_OUTLINE CurvePoint<Real> close_in(Dip<Real> dip, const Mask<Real>& lanes) {
    constexpr int max_passes = 60;
    Mask<Real> active = lanes;
    for (int pass = 0;; ++pass) {
      const BranchFit<Real> fit(dip.longer, dip.lowest, dip.shorter);
      const Real before = log_ratio(dip.longer.theta2, dip.lowest.theta2);
      const Real after = log_ratio(dip.lowest.theta2, dip.shorter.theta2);
      const Real to_fit =
          clamp(log_ratio(dip.lowest.theta2, fit.best_theta2()), -0.9 * before, 0.9 * after);
      active = active && sound_ && max(before, after) > 2.5 * closest;
      if (pass == max_passes) sound_ = sound_ && !active;
      if (pass == max_passes || !any(active)) {
        return settled(fit.at(dip.lowest.theta2 * exp_step(to_fit)), lanes);
      }

      // A point on another branch spoils the fit. Golden sections of the wider side get rid of it.
      const Real wider = select(before > after, -before, after);
      const Real nudge = select(before > after, Real(-closest), Real(closest));
      const Real step = pass > 3 && pass % 2 == 0 ? Real(0.38 * wider)
                                                  : select(abs(to_fit) > closest, to_fit, nudge);
      const CurvePoint<Real> guess = fit.at(dip.lowest.theta2 * exp_step(step));
      const CurvePoint<Real> fresh =
          solve(guess, 0.05 * abs(guess.load - dip.lowest.load), active, Real(placing_tolerance));

      const Mask<Real> lower = active && fresh.load < dip.lowest.load;
      const CurvePoint<Real> outer = select_point(lower, dip.lowest, fresh);
      const Mask<Real> outer_is_longer = select_mask(lower, step > 0.0, step < 0.0);
      dip = {select_point(active && outer_is_longer, outer, dip.longer),
             select_point(lower, fresh, dip.lowest),
             select_point(active && !outer_is_longer, outer, dip.shorter)};
    }
  }

 private:
  /// The curve is solved this far to each side of a minimum, in ln θ².
  static constexpr double closest = 4e-3;

  /// A guide's minimum needs no solving, since the exact root will take its place.
  BUCKLEMAP_INLINE CurvePoint<Real> settled(const CurvePoint<Real>& fitted,
                                            const Mask<Real>& lanes) {
    return problem_.is_guided ? fitted : solve(fitted, Real(0.0), lanes);
  }

  /// Solves three close points where the dip's fit is lowest, which mostly places its minimum at
  /// once. The load is infinite where it does not.
  BUCKLEMAP_INLINE CurvePoint<Real> straddle(const Dip<Real>& dip, double within,
                                             Mask<Real> active) {
    constexpr int max_passes = 3;
    const Real placing(placing_tolerance);
    BranchFit<Real> fit(dip.longer, dip.lowest, dip.shorter);
    CurvePoint<Real> minimum = no_point<Real>();
    BUCKLEMAP_KEEP_LOOP
    for (int pass = 0; pass < max_passes; ++pass) {
      const CurvePoint<Real> guess = fit.at(fit.best_theta2());
      active = active && guess.theta2 > dip.longer.theta2 && guess.theta2 < dip.shorter.theta2;
      if (!any(active)) break;
      const CurvePoint<Real> middle = solve(guess, 0.1 * within * guess.load, active, placing);
      const auto expected = [&](double step) BUCKLEMAP_LAMBDA {
        const CurvePoint<Real> point = fit.at(middle.theta2 * exp_step(step));
        return CurvePoint<Real>{point.theta2, point.load * middle.load / guess.load};
      };
      Dip<Real> close{solve(expected(-closest), Real(0.0), active, placing), middle,
                      expected(closest)};
      // The fit is out by a slope, and that tells whether the third point is worth solving.
      close.shorter.load = close.shorter.load - (close.longer.load - expected(-closest).load);
      const auto is_central = [&middle](const BranchFit<Real>& of) BUCKLEMAP_LAMBDA {
        return of.has_minimum() && abs(log_ratio(middle.theta2, of.best_theta2())) < 0.6 * closest;
      };
      const Mask<Real> central = active && is_central({close.longer, middle, close.shorter});
      close.shorter = solve(close.shorter, Real(0.0), central, placing);

      fit = BranchFit<Real>(close.longer, middle, close.shorter);
      active = active && sound_ && close.curvature() > 100.0 * least_curvature && fit.has_minimum();
      const CurvePoint<Real> best = fit.at(fit.best_theta2());
      const Mask<Real> placed = active && central && is_central(fit);
      // One that is higher than the dip is on another branch.
      minimum = select_point(placed && best.load < dip.lowest.load * (1.0 + within), best, minimum);
      active = active && !placed;
    }
    return settled(minimum, is_finite(minimum.load));
  }

  /// Tells a dip from the rounding of a level curve.
  BUCKLEMAP_INLINE Mask<Real> is_real(Dip<Real>& dip, double within, const Mask<Real>& active) {
    const Real miss = 0.01 * within * dip.lowest.load;
    dip = {solve(dip.longer, miss, active), solve(dip.lowest, miss, active),
           solve(dip.shorter, miss, active)};
    // A guide's curve has small steps where its mesh changes, and those are no dips.
    const BranchFit<Real> fit(dip.longer, dip.lowest, dip.shorter);
    const Real best = fit.best_theta2() * dip.lowest.theta2;
    return active && sound_ && dip.curvature() > least_curvature && fit.has_minimum() &&
           best > square(dip.longer.theta2) && best < square(dip.shorter.theta2);
  }

  const SectionProblem<Memory>& problem_;
  Mask<Real> sound_;
};

/// The share by which an exact root may differ from the fine guide's, for its wave to be trusted.
inline constexpr double agreement = 1e-5;

/// The exact root at a point of the fine guide. It clears `sound` where the two disagree.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE CurvePoint<Real> confirmed(const SectionProblem<Memory>& problem,
                                             const CurvePoint<Real>& point, Mask<Real>& sound) {
  const Mask<Real> lanes = sound && is_finite(point.load);
  if (!problem.is_guided || !any(lanes)) return point;
  const Real within(1e-6);
  const Real miss = 0.9 * within * point.load;
  const Root<Real> root =
      problem.exact().root_near(point.theta2, point.load - 0.5 * miss, miss, within, lanes);
  sound = sound && (!lanes || abs(root.value - point.load) < agreement * point.load);
  return {point.theta2, select(lanes, root.value, point.load)};
}

/// The problem on which a dip is closed in on.
template <class Memory, class Real>
BUCKLEMAP_INLINE SectionProblem<Memory> focused_on(const SectionProblem<Memory>& problem,
                                                   const Dip<Real>& dip) {
  return problem.focused_on({sqrt(dip.lowest.theta2 * dip.shorter.theta2), dip.lowest.load});
}

/// The minima of one curve, from long waves to short.
template <class Memory>
class Minima {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE Minima(const SectionProblem<Memory>& problem, const Mask<Real>& active)
      : problem_(problem), finder_(problem, active), sound_(active) {}

  BUCKLEMAP_INLINE Mask<Real> sound() const { return finder_.sound() && sound_; }
  BUCKLEMAP_INLINE const Real& complete_until() const { return finder_.complete_until(); }
  /// That of which the latest minimum is a root.
  BUCKLEMAP_INLINE SectionProblem<Memory> focused() const {
    return focused_on(problem_, finder_.dip());
  }

  /// Sets `minimum` to the next in each lane, or gives it an infinite load. False once no lane has
  /// another that is `wanted`.
  BUCKLEMAP_OUTLINE bool next(WantedMinima<Real> wanted, CurvePoint<Real>& minimum) {
    wanted.ceiling = min(problem_.margin() * wanted.ceiling, Real(strain_limit));
    const Mask<Real> dips = finder_.next(wanted);
    if (!any(dips)) return false;
    const SectionProblem<Memory> fine = focused();
    MinimumSolver<Memory> solver(fine, sound_);
    minimum = solver.bottom_of(finder_.dip(), DipFinder<Memory>::tolerance, dips);
    sound_ = solver.sound();
    minimum = select_point(sound_ && minimum.load < strain_limit, minimum, no_point<Real>());
    return true;
  }

 private:
  const SectionProblem<Memory>& problem_;
  DipFinder<Memory> finder_;
  Mask<Real> sound_;
};

}  // namespace bucklemap::detail
