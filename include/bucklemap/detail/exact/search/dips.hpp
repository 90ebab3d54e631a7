#pragma once

// Walks the signature curve from long waves to short ones, and stops at each dip.
//
// The curve is the lower envelope of smooth branches. It can turn down at a kink, but it can turn
// up only so fast: against x = ln θ², the slope of ln(strain) grows at a rate of at most `bend`, by
// theory (6.1). Each step is therefore cleared by the slope of the step before it or of the one
// after, as too short to hide a dip: theory (6.2).

#include <bucklemap/detail/exact/search/no_minimum.hpp>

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

/// Which minima must not be passed over.
template <class Real>
struct WantedMinima {
  Real ceiling{strain_limit};
  Real last_theta2{infinity};
  /// Up to this θ², the ceiling does not apply.
  Real all_until{0.0};
};

template <class Memory>
class DipFinder {
  using Real = typename Memory::Real;

 public:
  /// To which the walk's roots are bracketed, where the curve is level.
  static constexpr double tolerance = 1e-4;

  BUCKLEMAP_INLINE DipFinder(const SectionProblem<Memory>& problem, const Mask<Real>& active)
      : problem_(problem),
        // A tenth more, for the rounding of `log_ratio` and of the roots.
        bend_(1.1 / (1.0 - problem.nu)),
        allowance_(sqrt(2.0 * hidden_depth * bend_)),
        least_step_(allowance_ / (1.5 * bend_)),
        walking_(active),
        sound_(active) {
    if (any(active)) start();
  }

  /// False where a root failed.
  BUCKLEMAP_INLINE const Mask<Real>& sound() const { return sound_; }
  BUCKLEMAP_INLINE const Dip<Real>& dip() const { return dip_; }

  /// No minimum at a θ² below this was passed over for being above a ceiling.
  BUCKLEMAP_INLINE const Real& complete_until() const { return complete_until_; }

  /// Walks on, and tells which lanes have come to a `dip()`. In the others, the rest of the curve
  /// has no minimum that is `wanted`.
  BUCKLEMAP_OUTLINE Mask<Real> next(const WantedMinima<Real>& wanted) {
    const Real end = min(problem_.stable_theta2(wanted.ceiling), wanted.last_theta2);
    Mask<Real> arrived = Real(1.0) < 0.0;
    while (true) {
      walking_ = walking_ && sound_ && (arrived || earlier_.theta2 < end || at_dip());
      const Mask<Real> active = walking_ && !arrived;
      if (!any(active)) return arrived;
      const Real ceiling =
          select(earlier_.theta2 < wanted.all_until, Real(strain_limit), wanted.ceiling);
      const Mask<Real> promising =
          active && !at_dip() && latest_.theta2 > next_leap_ &&
          (min(earlier_.load, latest_.load) >= ceiling || log_slope(earlier_, latest_) > 0.8);
      // Lanes that would leap wait for the others, and then all leap at once.
      if (any(active && !promising)) {
        arrived = arrived || step(active && !promising);
      } else {
        leap(ceiling, end, active);
      }
    }
  }

 private:
  /// The most that the curve may rise and fall unseen within one step, as a share of itself.
  static constexpr double hidden_depth = 0.002;
  /// Of a root after a long step down or up a steep slope.
  static constexpr double widest_tolerance = 4e-3;
  static constexpr double longest_step = 0.7;

  BUCKLEMAP_INLINE Mask<Real> at_dip() const {
    return earlier_.load < earliest_.load && earlier_.load <= latest_.load;
  }

  /// Finds a wave so long that no longer one can have a local or distortional minimum. Strain · θ²
  /// is then at most 1 / (1 − ν²) times its value here.
  BUCKLEMAP_INLINE void start() {
    const Real plane = 1.0 - square(problem_.nu);
    const Real allowed = least_distortion(problem_) * plane;
    const double least = least_theta2(problem_.program);
    Real theta2 = 0.5 * sqrt(allowed / problem_.gyration2);
    for (Mask<Real> active = walking_; any(active);) {
      theta2 = max(theta2, Real(least));
      const Real guess = min(problem_.estimate(theta2), Real(strain_limit));
      restart(theta2, problem_.root_near(theta2, guess, 0.6 * guess, Real(tolerance), active),
              active);
      const Real excess = latest_.load * theta2 / allowed;
      // The curve rises no faster than θ², so the same holds some way further.
      free_step_ = select(active, clamp(log_ratio(Real(1.0), sqrt(plane / excess)), Real(0.0),
                                        Real(longest_step)), free_step_);
      active = active && sound_ && excess > 1.0 && theta2 > least;
      theta2 = theta2 * 0.5 / sqrt(excess);
    }
  }

  BUCKLEMAP_INLINE void restart(const Real& theta2, const Root<Real>& root,
                                const Mask<Real>& lanes) {
    sound_ = sound_ && (root.found || !lanes);
    // As if the curve had been level before.
    earliest_ = select_point(lanes, {theta2, Real(0.0)}, earliest_);
    earlier_ = select_point(lanes, {theta2 * exp_step(-least_step_), root.value}, earlier_);
    latest_ = select_point(lanes, {theta2, root.value}, latest_);
    cleared_ = cleared_ || lanes;
    miss_ = select(lanes, Real(0.02), miss_);
    set_step_ = select(lanes, Real(0.0), set_step_);
    free_step_ = select(lanes, Real(0.0), free_step_);
  }

  /// Of the widest span from `earlier_` that is likely to be clear of a ceiling below the curve. A
  /// control point is about half the square of the span's half-length below the curve.
  BUCKLEMAP_INLINE Real likely_ratio(const Real& ceiling) const {
    const Real slope = log_slope(earlier_, latest_);
    const Real room = max(log_ratio(ceiling, earlier_.load), Real(0.0));
    return exp_step(clamp(2.0 * (slope + sqrt(square(slope) + 2.0 * room)), Real(0.1), Real(1.2)));
  }

  /// Skips what can be cleared without roots.
  BUCKLEMAP_INLINE void leap(const Real& ceiling, const Real& end, const Mask<Real>& lanes) {
    const Mask<Real> below = lanes && min(earlier_.load, latest_.load) < ceiling;
    Real reached = earlier_.theta2;
    if (any(below)) {
      const CurvePoint<Real> from{earlier_.theta2, earlier_.load * (1.0 + widest_tolerance)};
      reached = clear_while_rising(problem_, from, ceiling, end, below);
    }
    const auto at_most = [this](const Real& theta2) BUCKLEMAP_LAMBDA {
      return Real(latest_.load * theta2 / latest_.theta2);
    };
    const Mask<Real> above = lanes && reached < end && (!below || at_most(reached) > ceiling);
    if (any(above)) {
      const Real ratio = select(below, Real(3.0), likely_ratio(ceiling));
      reached = clear_by_spans(problem_, reached, end, ceiling, ratio, 1.1, above);
    }
    const Mask<Real> finished = lanes && reached >= end;
    walking_ = walking_ && !finished;
    // The first step from there is still within what was cleared.
    const Real landing = reached * exp_step(-least_step_);
    const Mask<Real> moves = lanes && !finished && landing > 1.05 * latest_.theta2;
    complete_until_ = select((finished || moves) && ceiling < strain_limit,
                             min(complete_until_, earlier_.theta2), complete_until_);
    if (any(moves)) {
      const Real guess = min(ceiling, at_most(landing));
      restart(landing, problem_.root_near(landing, guess, 0.03 * guess, Real(tolerance), moves),
              moves);
    }
    next_leap_ = select(lanes, select(below, Real(1.5), Real(1.1)) * latest_.theta2, next_leap_);
  }

  /// The longest step that is likely to be cleared, and to clear the last.
  BUCKLEMAP_INLINE Real step_after(const Real& last_step, const Real& slope) const {
    // On the way up, only the slope ahead can clear a step, and that may be less steep.
    const Mask<Real> rising = slope > 0.0 || !cleared_;
    const Real room = (allowance_ + select(rising, 0.85 * slope, -slope)) / bend_;
    const Real fitting = select(rising, 2.0 * (room - last_step), room - 0.5 * last_step);
    const Real likely = select(latest_.theta2 < careful_until_, Real(0.0),
                               min(min(0.66 * room, 0.99 * fitting), Real(longest_step)));
    return max(select(set_step_ > 0.0, set_step_, likely), max(least_step_, free_step_));
  }

  /// How far into the last step the curve turned down, if that was at one kink.
  BUCKLEMAP_INLINE Real to_kink(const Real& last_step, const Real& last_slope,
                                const Real& slope_after) const {
    const Real slope_before = log_slope(earliest_, earlier_);
    const Real share = (last_slope - slope_after) / (slope_before - slope_after);
    return last_step * select(share > 0.0 && share < 1.0, share, Real(0.5));
  }

  /// Solves one more point, and tells where the one two before it is a dip.
  BUCKLEMAP_OUTLINE Mask<Real> step(const Mask<Real>& active) {
    const Real last_step = log_ratio(earlier_.theta2, latest_.theta2);
    const Real last_slope = log_slope(earlier_, latest_);
    const Real size = step_after(last_step, last_slope);
    const Real theta2 = latest_.theta2 * exp_step(size);
    const Mask<Real> is_free = free_step_ > 0.0;
    const Real trend = select(is_free, Real(0.8), last_slope);
    const Real straight = latest_.load * exp_step(clamp(trend * size, Real(-1.0), Real(1.0)));
    const Real curved = BranchFit<Real>(earliest_, earlier_, latest_).at(theta2).load;
    const Real guess = select(abs(curved / straight - 1.0) < square(size), curved, straight);
    // The error that this leaves in a slope is a twentieth of the slope that clears the step.
    const Real within =
        clamp(0.025 * size * (allowance_ + abs(trend)), Real(tolerance), Real(widest_tolerance));
    const Real miss = select(miss_ < 3.0 * within, 0.9 * within, miss_);
    const Root<Real> root = problem_.root_near(theta2, guess, guess * miss, within, active);
    sound_ = sound_ && (root.found || !active);
    miss_ = select(active, abs(root.value / guess - 1.0), miss_);
    const CurvePoint<Real> fresh{theta2, root.value};
    const Real slope = log_slope(latest_, fresh);

    const Mask<Real> last_cleared = cleared_ || bend_ * (last_step + 0.5 * size) <= allowance_ + slope;
    const Mask<Real> onward = active && root.found && last_cleared;
    const Mask<Real> dips = onward && at_dip();
    dip_ = {select_point(dips, earliest_, dip_.longer), select_point(dips, earlier_, dip_.lowest),
            select_point(dips, latest_, dip_.shorter)};

    // A short step may clear the last where a long one did not. If not, the last is taken again,
    // up to where the curve turned down.
    const Mask<Real> is_short = size <= least_step_;
    const Mask<Real> back = active && !onward && is_short;
    set_step_ = select(active, select(onward, Real(0.0), least_step_), set_step_);
    if (any(back)) {
      const Real kink = to_kink(last_step, last_slope, slope);
      set_step_ = select(back, max(kink - 1.5 * least_step_, 0.25 * last_step), set_step_);
      careful_until_ = select(back, earlier_.theta2 * exp_step(kink), careful_until_);
    }
    const Dip<Real> was{earliest_, earlier_, latest_};
    earliest_ = select_point(onward, was.lowest,
                             {was.longer.theta2, select(back, Real(0.0), was.longer.load)});
    earlier_ = select_point(onward, was.shorter, select_point(back, was.longer, was.lowest));
    latest_ = select_point(onward, fresh, select_point(back, was.lowest, was.shorter));
    const Mask<Real> clear_from_behind =
        is_short || is_free || bend_ * (0.5 * last_step + size) <= allowance_ - last_slope;
    cleared_ = select_mask(onward, clear_from_behind, cleared_ || back);
    free_step_ = select(active, Real(0.0), free_step_);
    return dips;
  }

  const SectionProblem<Memory>& problem_;
  Real bend_;
  /// The slope that the curve may reach unseen, against the way that it seems to go.
  Real allowance_;
  /// A step this short hides nothing, whatever the slopes.
  Real least_step_;
  Mask<Real> walking_, sound_;

  /// The three latest points. `earliest_` has a load of 0 if it is not to be used.
  CurvePoint<Real> earliest_{Real(1.0), Real(1.0)};
  CurvePoint<Real> earlier_{earliest_};
  CurvePoint<Real> latest_{earliest_};
  /// Whether the step to `latest_` is cleared already. Those before it always are.
  Mask<Real> cleared_{walking_};
  /// The length of the next step if that is settled, and of one that is known to be clear, or 0.
  Real set_step_{0.0};
  Real free_step_{0.0};
  /// Only the least steps are taken up to this θ².
  Real careful_until_{0.0};
  /// No leap is tried again before this θ².
  Real next_leap_{0.0};
  Real complete_until_{infinity};
  /// By what share the last guess was out.
  Real miss_{0.05};
  Dip<Real> dip_{earliest_, earliest_, earliest_};
};

}  // namespace bucklemap::detail
