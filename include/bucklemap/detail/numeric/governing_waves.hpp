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

template <class Real>
struct WaveRoot {
  Root<Real> root;
  Real half_waves;
};

/// An m from `first` to `last` at which `load` is unstable, or 0 with the proof that none is.
/// Each pass clears a whole span of m or halves it.
template <class Real, WaveProblem<Real> Problem>
BUCKLEMAP_INLINE Real find_unstable(const Problem& problem, const Real& load, const Real& first,
                                    const Real& last, double direction, Mask<Real> active) {
  Real unstable(0.0);
  Real cleared = first - direction;
  Real target = first;
  while (any(active)) {
    // Going up, `last` is stable by construction.
    const auto unknown = active && (target < last || Real(direction) < 0.0);
    if (any(unknown)) {
      const auto fails = unknown && !problem.stable(Wave<Real>::of(problem.theta(target)), load);
      unstable = select(fails, target, unstable);
      active = active && !fails;
    }
    auto holds = abs(target - cleared) < 1.5;
    if (any(active && !holds)) {
      holds =
          holds ||
          problem.stable(Wave<Real>::between(problem.theta(cleared), problem.theta(target)), load);
    }

    const Real middle = clamp(floor(sqrt(cleared * target) + 0.5), min(cleared, target) + 1.0,
                              max(cleared, target) - 1.0);
    cleared = select(holds, target, cleared);
    active = active && abs(last - cleared) > 0.5;
    target = select(active, select(holds, last, middle), first);
    cleared = select(active, cleared, first);
  }
  return unstable;
}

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
    const Real last = floor(sqrt(problem.stable_theta2(load)) / problem.theta(Real(1.0))) + 1.0;
    const Real top = select(is_finite(last), last, 2.0 * m + 8.0);
    Real rival = find_unstable(problem, load, m + 1.0, top, 1.0, active && m + 1.0 < top);
    const Real fewest = fewest_half_waves<Real>(problem);
    rival = rival + find_unstable(problem, load, m - 1.0, fewest, -1.0,
                                  active && rival < 0.5 && m > fewest + 0.5);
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
