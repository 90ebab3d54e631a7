#pragma once

// The number of half-waves with the lowest root, proved without trying each one.

#include <concepts>

#include <bucklemap/detail/numeric/lowest_root.hpp>
#include <bucklemap/detail/numeric/wave.hpp>

namespace bucklemap::detail {

/// A structure that buckles in a sine wave along its length.
template <class Problem, class Real>
concept WaveProblem = requires(const Problem problem, Real m, Real theta, Wave<Real> wave,
                               Real load, double tolerance, Mask<Real> active) {
  // θ at m half-waves, and the m to try first.
  { problem.theta(m) } -> std::same_as<Real>;
  { problem.likely_half_waves() } -> std::same_as<Real>;
  // The lowest root at θ.
  { problem.root(theta, tolerance, active) } -> std::same_as<Root<Real>>;
  // Whether the load is proved to be below that root.
  { problem.stable(wave, load) } -> std::same_as<Mask<Real>>;
  // A θ² above which the load is always stable; infinite if there is none.
  { problem.stable_theta2(load) } -> std::same_as<Real>;
};

/// A problem that may know, without a count, that a span of waves is too wide to clear. CUDA 12.0
/// needs a named concept, since it takes the same test inside a member function to be true.
template <class Problem, class Real>
concept ScreensSpans =
    requires(const Problem problem, Wave<Real> span) { problem.could_be_stable(span); };

/// As the value of m, asks for the governing one.
inline constexpr double governing = infinity;

/// The least m, which is 1 unless the problem says otherwise.
template <class Real, class Problem>
BUCKLEMAP_INLINE Real fewest_half_waves(const Problem& problem) {
  if constexpr (requires { problem.fewest_half_waves; }) {
    return problem.fewest_half_waves;
  } else {
    return Real(1.0);
  }
}

/// Returns an m at and beyond which the load is stable. It is infinite if there is none.
template <class Real, class Problem>
BUCKLEMAP_INLINE Real stable_half_waves(const Problem& problem, const Real& load) {
  return floor(sqrt(problem.stable_theta2(load)) / problem.theta(Real(1.0))) + 1.0;
}

/// Tells where three counts prove that the load is stable at every θ between two: theory (4.2).
template <class Real, class Problem>
BUCKLEMAP_INLINE Mask<Real> is_stable_between(const Problem& problem, const Same<Real>& from,
                                              const Same<Real>& to, const Real& load,
                                              Mask<Real> holds) {
  BUCKLEMAP_KEEP_LOOP
  for (int count = 0; count < 3 && any(holds); ++count) {
    // A lane that has failed gets a trial that costs little.
    const auto wave = Wave<Real>::between(select(holds, count == 1 ? to : from, Real(1.0)),
                                          select(holds, count == 0 ? from : to, Real(1.0)));
    holds = holds && problem.stable(wave, select(holds, load, Real(1e-9)));
  }
  return holds;
}

template <class Real>
struct WaveRoot {
  Root<Real> root;
  Real half_waves;
};

/// Proves that a load is stable at every m but one, or finds an m at which it is not. It clears the
/// spans above that m and then those below, and halves any span that it cannot clear. Each lane
/// takes its own next step with every count, so that none waits while another changes direction.
template <class Real, WaveProblem<Real> Problem>
class RivalSearch {
 public:
  /// The load is known to be stable from `top` up, and no m under `fewest` is tried.
  BUCKLEMAP_INLINE RivalSearch(const Problem& problem, const Real& m, const Real& fewest,
                               const Real& top, const Mask<Real>& active)
      : problem_(problem),
        single_theta_(problem.theta(Real(1.0))),
        m_(m),
        fewest_(fewest),
        last_(top),
        cleared_(m),
        target_(m + 1.0),
        active_(active) {
    turn_down(m + 1.5 > top);
  }

  /// The m that is unstable, or 0.
  BUCKLEMAP_INLINE Real run(const Real& load) {
    Real rival(0.0);
    while (any(active_)) {
      const Mask<Real> holds = problem_.stable(next_wave(), load);
      rival = select(active_ && !knows_target_ && !holds, target_, rival);
      active_ = active_ && (knows_target_ || holds);
      const Mask<Real> clears = holds && (knows_target_ || abs(target_ - cleared_) < 1.5);
      knows_last_ = knows_last_ || abs(last_ - target_) < 0.5;
      knows_target_ = holds;
      if (any(active_ && !holds)) target_ = select(holds, target_, middle());
      advance(clears);
    }
    return rival;
  }

 private:
  /// The target itself or, once that is known to be stable, the control point of the span to it. A
  /// lane that has finished gets its own m, which costs no more than the others do.
  BUCKLEMAP_INLINE Wave<Real> next_wave() const {
    const Real to = select(active_, target_, m_);
    return span(select(active_ && knows_target_, cleared_, to), to);
  }

  BUCKLEMAP_INLINE Wave<Real> span(const Real& from, const Real& to) const {
    return Wave<Real>::between(from * single_theta_, to * single_theta_);
  }

  BUCKLEMAP_INLINE Real middle() const {
    return clamp(floor(sqrt(cleared_ * target_) + 0.5), min(cleared_, target_) + 1.0,
                 max(cleared_, target_) - 1.0);
  }

  /// Where a span is cleared, the next reaches to the end.
  BUCKLEMAP_INLINE void advance(const Mask<Real>& clears) {
    cleared_ = select(clears, target_, cleared_);
    target_ = select(clears, last_, target_);
    knows_target_ = select_mask(clears, knows_last_, knows_target_);
    const Mask<Real> is_done = abs(last_ - cleared_) < select(knows_last_, Real(1.5), Real(0.5));
    active_ = active_ && !(is_done && last_ < m_);
    if (any(active_ && is_done)) turn_down(is_done);
    narrow_hopeless_spans();
  }

  BUCKLEMAP_INLINE void turn_down(const Mask<Real>& lanes) {
    last_ = select(lanes, fewest_, last_);
    cleared_ = select(lanes, m_, cleared_);
    target_ = select(lanes, m_ - 1.0, target_);
    knows_last_ = knows_last_ && !lanes;
    knows_target_ = knows_target_ && !lanes;
    active_ = active_ && (!lanes || m_ > fewest_ + 0.5);
  }

  /// The longest wave is tried first all the same, since it is the likeliest rival.
  BUCKLEMAP_INLINE void narrow_hopeless_spans() {
    if constexpr (ScreensSpans<Problem, Real>) {
      while (true) {
        const Mask<Real> hopeless = active_ && knows_last_ && abs(target_ - cleared_) > 1.5 &&
                                    !problem_.could_be_stable(span(cleared_, target_));
        if (!any(hopeless)) return;
        target_ = select(hopeless, middle(), target_);
        knows_target_ = knows_target_ && !hopeless;
      }
    }
  }

  const Problem& problem_;
  /// θ at one half-wave, the m whose root is to be proved the lowest, and the least m to try.
  Real single_theta_, m_, fewest_;
  /// Every m from `m_` to `cleared_` is stable, on the way to `last_`.
  Real last_, cleared_, target_;
  Mask<Real> active_;
  /// Whether the load is known to be stable at those two themselves.
  Mask<Real> knows_last_ = Real(0.0) < 1.0, knows_target_ = Real(1.0) < 0.0;
};

/// From one unstable m towards the middle of its unstable run, where the lowest root will be.
template <class Real, WaveProblem<Real> Problem>
BUCKLEMAP_INLINE Real middle_of_run(const Problem& problem, const Real& load, const Real& unstable,
                                    const Real& direction, const Real& top, Mask<Real> active) {
  Real best = unstable;
  Real farthest = unstable;
  for (Real stride(1.0); any(active); stride = 2.0 * stride) {
    const Real trial = farthest + direction * stride;
    active = active && trial > fewest_half_waves<Real>(problem) - 0.5 && trial < top &&
             !problem.stable(Wave<Real>::of(problem.theta(clamp(trial, Real(1.0), top))), load);
    best = select(active, farthest, best);
    farthest = select(active, trial, farthest);
  }
  return best;
}

/// The lowest root at `half_waves` or, where that is `governing`, over every m. That search starts
/// at the m `first`, or at an estimate if that is 0.
template <class Real, WaveProblem<Real> Problem>
BUCKLEMAP_OUTLINE WaveRoot<Real> solve_waves(const Problem& problem, const Real& half_waves,
                                             double tolerance, Mask<Real> active,
                                             const Same<Real>& first = Real(0.0)) {
  constexpr int max_rounds = 100;
  const Mask<Real> search = half_waves >= governing;
  WaveRoot<Real> best{{Real(not_a_number), Real(0.0), Real(1.0) < 0.0}, half_waves};
  if (any(search))
    best.half_waves =
        select(search, select(first > 0.0, first, problem.likely_half_waves()), half_waves);
  for (int round = 0; round < max_rounds && any(active); ++round) {
    const Real m = best.half_waves;
    best.root = select_root(active, problem.root(problem.theta(m), tolerance, active), best.root);
    active = active && search && best.root.found;
    if (!any(active)) break;

    // A rival must be lower by the tolerance, or rounding could swap two tied roots for ever.
    const Real load = best.root.stable_to * (1.0 - tolerance);
    const Real last = stable_half_waves(problem, load);
    const Real top = select(is_finite(last), last, 2.0 * m + 8.0);
    const Real rival =
        RivalSearch<Real, Problem>(problem, m, fewest_half_waves<Real>(problem), top, active)
            .run(load);
    // Without a bound on m there is no proof, and with ever shorter waves no lowest root.
    const Mask<Real> unproved = active && !is_finite(last) && (rival < 0.5 || m > 1e4);
    best.root.found = best.root.found && !unproved;
    active = active && rival > 0.5 && !unproved;
    const Real direction = select(rival > m, Real(1.0), Real(-1.0));
    best.half_waves =
        select(active, middle_of_run(problem, load, rival, direction, top, active), m);
  }
  best.root.found = best.root.found && !active;
  return best;
}

}  // namespace bucklemap::detail
