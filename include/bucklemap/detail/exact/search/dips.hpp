#pragma once

// Walks the signature curve from long waves to short ones, and stops at each dip.
//
// The curve is the lower envelope of smooth branches. It can turn down at a kink, but it can turn
// up only so fast: against x = ln θ², the slope of ln(strain) grows at a rate of at most `bend`, by
// theory (6.1). Each step is therefore cleared by the slope of the step before it or of the one
// after, as too short to hide a dip: theory (6.2).

#include <bucklemap/detail/exact/search/no_minimum.hpp>
#include <bucklemap/detail/exact/search/walk_samples.hpp>

namespace bucklemap::detail {

/// Which minima must not be passed over.
template <class Real>
struct WantedMinima {
  Real ceiling{strain_limit};
  /// Up to this θ², the ceiling does not apply.
  Real all_until{0.0};
};

/// Finds the minima of one signature curve, in order from long waves to short. A *sample* is a root
/// at one wave, and a *dip* is three samples in a row of which the middle one is the lowest. Where
/// counts of roots prove that no wanted minimum lies ahead, the walk *leaps* without samples.
///
/// `hidden_depth` and `bend_` decide what can be missed. The other numbers here only choose where
/// to sample next, and so change the cost and never what is proved.
template <class Memory>
class DipFinder {
  using Real = typename Memory::Real;

 public:
  /// The walk's roots are bracketed to this, where the curve is level.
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
    const Real end = problem_.stable_theta2(wanted.ceiling);
    Mask<Real> arrived = Real(1.0) < 0.0;
    for (int waited = 0;;) {
      walking_ = walking_ && sound_ && (arrived || at_.earlier.theta2 < end || at_.at_dip());
      const Mask<Real> active = walking_ && !arrived;
      if (!any(active)) return arrived;
      const Real ceiling =
          select(at_.earlier.theta2 < wanted.all_until, Real(strain_limit), wanted.ceiling);
      const Mask<Real> leaps = active && !at_.at_dip() && (is_above(ceiling) || is_steep());
      const Mask<Real> onward =
          active && !leaps && at_.has_ahead() && (cleared_ || is_cleared_ahead());
      if (any(onward)) {
        arrived = arrived || advance(onward);
      } else if (any(active && !leaps) && waited < longest_wait) {
        solve_sample(active && !leaps);
        if (any(leaps)) ++waited;
      } else {
        leap(ceiling, end, leaps);
        waited = 0;
      }
    }
  }

 private:
  /// The most that the curve may rise and fall unseen within one step, as a share of itself.
  static constexpr double hidden_depth = 0.002;
  /// This is the tolerance of a root after a long step down or up a steep slope.
  static constexpr double widest_tolerance = 4e-3;
  /// A step is at most this long in ln θ², which doubles θ².
  static constexpr double longest_step = 0.7;
  /// A plate's curve tends to a slope of 1 in short waves. Above this one, it is nearly there.
  static constexpr double steep_slope = 0.9;
  /// Spans that are narrower than this ratio of θ² cost more than the samples that they save.
  static constexpr double narrowest_span = 1.04;
  /// A leap that lands within this ratio of θ² is not worth starting the samples afresh.
  static constexpr double shortest_leap = 1.05;
  /// After a leap of each kind, θ² must grow by these factors before another is tried.
  static constexpr double wait_after_spans = 1.1;
  static constexpr double wait_after_climb = 4;
  /// A root is first sought within these shares of its guess: from the plates alone, after a leap,
  /// and in the step that follows either.
  static constexpr double miss_of_estimate = 0.6;
  static constexpr double miss_after_leap = 0.03;
  static constexpr double miss_after_restart = 0.02;
  /// A leap costs about so many samples. A lane waits that long for others to leap with it.
  static constexpr int longest_wait = 6;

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
      restart({theta2, guess}, miss_of_estimate, active);
      const Real excess = at_.latest.load * theta2 / allowed;
      // The curve rises no faster than θ², so the same holds some way further.
      const Real further = log_ratio(Real(1.0), sqrt(plane / excess));
      free_step_ = select(active && further > 0.0, min(further, Real(longest_step)), free_step_);
      active = active && sound_ && excess > 1.0 && theta2 > least;
      theta2 = theta2 * 0.5 / sqrt(excess);
    }
  }

  /// At the wave of `guess`, whose load is out by about the share `miss`.
  BUCKLEMAP_INLINE void restart(const CurvePoint<Real>& guess, double miss,
                                const Mask<Real>& lanes) {
    const Root<Real> root =
        problem_.root_near(guess.theta2, guess.load, miss * guess.load, Real(tolerance), lanes);
    sound_ = sound_ && (root.found || !lanes);
    at_.restart({guess.theta2, root.value}, least_step_, lanes);
    cleared_ = cleared_ || lanes;
    miss_ = select(lanes, Real(miss_after_restart), miss_);
    free_step_ = select(lanes, Real(0.0), free_step_);
  }

  /// Whether spans at the ceiling are worth trying. On the way up, they reach a little below it.
  BUCKLEMAP_INLINE Mask<Real> is_above(const Real& ceiling) const {
    // A curve that rises steeply is soon above the ceiling, so it is given credit for its slope.
    const Real gain = 1.0 + 0.7 * max(at_.last.slope - 0.3, Real(0.0));
    return at_.latest.theta2 > next_spans_ &&
           gain * min(at_.earlier.load, at_.latest.load) >= ceiling;
  }
  BUCKLEMAP_INLINE Mask<Real> is_steep() const {
    return at_.latest.theta2 > next_climb_ && at_.last.slope > steep_slope && !at_.has_ahead();
  }

  /// Returns the ratio of the widest span from the earlier sample that is likely to be clear of a
  /// ceiling below the curve. A control point is about half the square of the span's half-length
  /// below the curve.
  BUCKLEMAP_INLINE Real likely_ratio(const Real& ceiling) const {
    const Real slope = at_.last.slope;
    const Real room = max(log_ratio(ceiling, at_.earlier.load), Real(0.0));
    return exp_step(clamp(2.0 * (slope + sqrt(square(slope) + 2.0 * room)), Real(0.1), Real(1.5)));
  }

  /// Skips what can be cleared without roots.
  BUCKLEMAP_OUTLINE void leap(const Real& ceiling, const Real& end, const Mask<Real>& lanes) {
    const CurvePoint<Real> from = at_.earlier;
    const CurvePoint<Real> latest = at_.latest;
    const Mask<Real> below = lanes && !is_above(ceiling);
    Real reached = from.theta2;
    if (any(below)) {
      reached = clear_while_rising(problem_, {from.theta2, from.load * (1.0 + widest_tolerance)},
                                   ceiling, end, below);
    }
    const Real rise = latest.load / latest.theta2;
    const Mask<Real> above = lanes && reached < end && (!below || rise * reached > ceiling);
    if (any(above)) {
      const Real ratio = select(below, Real(3.0), likely_ratio(ceiling));
      reached = clear_by_spans(problem_, reached, end, ceiling, ratio, narrowest_span, above);
    }
    const Mask<Real> finished = lanes && reached >= end;
    walking_ = walking_ && !finished;
    // The first step from there is still within what was cleared.
    const Real landing = reached * exp_step(-least_step_);
    const Mask<Real> moves = lanes && !finished && landing > shortest_leap * latest.theta2;
    complete_until_ = select((finished || moves) && ceiling < strain_limit,
                             min(complete_until_, from.theta2), complete_until_);
    if (any(moves)) restart({landing, min(ceiling, rise * landing)}, miss_after_leap, moves);
    next_spans_ = select(above, wait_after_spans * at_.latest.theta2, next_spans_);
    // What stopped a climb is a peak, and that takes a while to pass.
    next_climb_ = select(lanes, wait_after_climb * at_.latest.theta2, next_climb_);
  }

  BUCKLEMAP_INLINE Mask<Real> is_cleared_behind() const {
    return at_.last.length <= 1.001 * least_step_ ||
           bend_ * (0.5 * at_.before.length + at_.last.length) <= allowance_ - at_.before.slope;
  }
  BUCKLEMAP_INLINE Mask<Real> is_cleared_ahead() const {
    return bend_ * (at_.last.length + 0.5 * at_.next.length) <= allowance_ + at_.next.slope;
  }

  /// Past a step that is cleared. Tells where that started at a dip.
  BUCKLEMAP_INLINE Mask<Real> advance(const Mask<Real>& lanes) {
    const Mask<Real> dips = lanes && at_.at_dip();
    if (any(dips)) dip_ = select_dip(dips, {at_.earliest, at_.earlier, at_.latest}, dip_);
    at_.advance(lanes);
    cleared_ = select_mask(lanes, is_cleared_behind() || free_step_ > 0.0, cleared_);
    free_step_ = select(lanes, Real(0.0), free_step_);
    return dips;
  }

  /// The longest step onwards that is likely to be cleared, and to clear the last.
  BUCKLEMAP_INLINE Real likely_step() const {
    const auto& [length, slope] = at_.last;
    const Real room = (allowance_ - slope) / bend_;
    // A step as long as the last is cleared at two thirds of the room. Each factor here is a little
    // under its limit, since a step that is not cleared costs one more sample.
    const Real falling = min(0.66 * room, 0.99 * (room - 0.5 * length));

    // On the way up, only the slope ahead can clear a step, and that must be foreseen.
    const Real seen = 2.0 * (slope - at_.before.slope) / (length + at_.before.length);
    const Real curvature = min(min(0.75 * seen, seen), 0.5 * (1.0 - square(slope)));
    const Real spare = allowance_ + 0.97 * slope + 0.5 * curvature * length;
    const Real rising =
        select(cleared_, 0.64 * spare, min(0.64 * spare, 2.0 * (spare - bend_ * length))) /
        (bend_ - curvature);
    const Real likely = select(cleared_, max(falling, rising), rising);
    return max(min(likely, Real(longest_step)), max(least_step_, free_step_));
  }

  /// Beyond the latest if there is none ahead. Otherwise the last step could not be cleared, and
  /// the sample halves that or the next.
  BUCKLEMAP_OUTLINE void solve_sample(const Mask<Real>& lanes) {
    Real size = likely_step();
    Real trend = select(free_step_ > 0.0, Real(0.8), at_.last.slope);
    Dip<Real> known{at_.earliest, at_.earlier, at_.latest};
    Real theta2 = at_.latest.theta2 * exp_step(size);
    const Mask<Real> halves = lanes && at_.has_ahead();
    if (any(halves)) {
      const Mask<Real> halves_next = at_.next.length > 0.7 * at_.last.length &&
                                     bend_ * at_.last.length < allowance_ + at_.last.slope;
      const Real other = select(halves_next, at_.ahead().theta2, at_.earlier.theta2);
      theta2 = select(halves, sqrt(at_.latest.theta2 * other), theta2);
      size = select(halves, log_ratio(at_.latest.theta2, theta2), size);
      trend = select(halves && halves_next, at_.next.slope, trend);
      known = select_dip(halves, {at_.earlier, at_.latest, at_.ahead()}, known);
    }
    const Real straight = at_.latest.load * exp_step(clamp(trend * size, Real(-1.0), Real(1.0)));
    const Real curved = BranchFit<Real>(known.longer, known.lowest, known.shorter).at(theta2).load;
    const Real foreseen =
        select(abs(curved - straight) < square(size) * straight, curved, straight);
    // A fit tends to err as the last did.
    const Real scale = cube(size);
    const Real guess =
        foreseen * (1.0 + select(halves, Real(0.0), clamp(bias_, Real(-1.0), Real(1.0)) * scale));
    // The error that this leaves in a slope is a twentieth of the slope that clears the step.
    const Real within = clamp(0.025 * abs(size) * (allowance_ + abs(trend)), Real(tolerance),
                              Real(widest_tolerance));
    const Real miss = select(miss_ < 3.0 * within, 0.9 * within, miss_);
    const Root<Real> root = problem_.root_near(theta2, guess, guess * miss, within, lanes);
    sound_ = sound_ && (root.found || !lanes);
    miss_ = select(lanes, abs(root.value / guess - 1.0), miss_);
    bias_ = select(lanes,
                   select(halves || at_.earliest.load <= 0.0, Real(0.0),
                          0.7 * (root.value - foreseen) / (foreseen * scale)),
                   bias_);
    at_.insert({theta2, root.value}, lanes && root.found);
    cleared_ = cleared_ || (halves && is_cleared_behind());
  }

  const SectionProblem<Memory>& problem_;
  Real bend_;
  /// The slope that the curve may reach unseen, against the way that it seems to go.
  Real allowance_;
  /// A step this short hides nothing, whatever the slopes.
  Real least_step_;
  Mask<Real> walking_, sound_;

  WalkSamples<Real> at_;
  /// Whether the step to the latest sample is cleared already. Those before it always are.
  Mask<Real> cleared_{walking_};
  /// The length of the next step if that is known to be clear, or 0.
  Real free_step_{0.0};
  /// No leap of each kind is tried again before this θ².
  Real next_spans_{0.0};
  Real next_climb_{0.0};
  Real complete_until_{infinity};
  /// By what share the last guess was out.
  Real miss_{0.05};
  /// By what share the last fit was low, over the cube of its step.
  Real bias_{0.0};
  Dip<Real> dip_{at_.earliest, at_.earliest, at_.earliest};
};

}  // namespace bucklemap::detail
