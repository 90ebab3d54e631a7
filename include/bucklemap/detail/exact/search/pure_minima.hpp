#pragma once

// The lowest minimum of the pure local curve, and of the pure distortional one.

#include <bucklemap/detail/exact/search/minimum.hpp>

namespace bucklemap::detail {

/// Its load is infinite if the curve has no minimum below the strain limit.
template <class Real>
struct PureMinimum {
  CurvePoint<Real> point;
  Mask<Real> found;
};

inline constexpr double descent_tolerance = 2e-2;

/// Goes downhill from `guess` until there is a dip. Tells where there is.
template <class Memory, class Real>
BUCKLEMAP_INLINE Mask<Real> descend(MinimumSolver<Memory>& solver, const CurvePoint<Real>& guess,
                                    const Mask<Real>& lanes, Dip<Real>& dip) {
  constexpr double ratio = 1.6;
  constexpr int max_steps = 10;
  const Real within(descent_tolerance);
  dip.lowest = solver.solve(guess, 0.2 * guess.load, lanes, within);
  const auto beside = [&](const Real& factor, const Mask<Real>& active) {
    return solver.solve({dip.lowest.theta2 * factor, 1.05 * dip.lowest.load},
                        0.1 * dip.lowest.load, active, within);
  };
  dip.longer = beside(Real(1.0 / ratio), lanes);
  dip.shorter = beside(Real(ratio), lanes);
  for (int step = 0;; ++step) {
    const Mask<Real> holds = dip.lowest.load < min(dip.longer.load, dip.shorter.load);
    const Mask<Real> moves = lanes && solver.sound() && !holds;
    if (step == max_steps || !any(moves)) return lanes && holds;
    const Mask<Real> longer = dip.longer.load < dip.shorter.load;
    const Dip<Real> was = dip;
    dip.lowest = select_point(moves, select_point(longer, was.longer, was.shorter), was.lowest);
    const CurvePoint<Real> fresh = beside(select(longer, Real(1.0 / ratio), Real(ratio)), moves);
    dip.longer = select_point(moves, select_point(longer, fresh, was.lowest), was.longer);
    dip.shorter = select_point(moves, select_point(longer, was.lowest, fresh), was.shorter);
  }
}

/// The local space does not change with the wave, so counts can prove that the minimum downhill
/// from an estimate is the lowest. Where they do not, the whole curve is walked.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE PureMinimum<Real> pure_local_minimum(const SectionProblem<Memory>& whole,
                                                       const Mask<Real>& active) {
  const SectionProblem<Memory> local = whole.within(Space::local);
  MinimumSolver<Memory> rough(local, active);
  const CurvePoint<Real> guess = local.plate_estimate(Real(0.0));
  Dip<Real> dip{};
  const Mask<Real> dips = descend(rough, guess, active && guess.load < strain_limit, dip);
  const SectionProblem<Memory> fine = focused_on(local, dip);
  MinimumSolver<Memory> solver(fine, rough.sound());
  CurvePoint<Real> lowest = solver.bottom_of(dip, descent_tolerance, dips);
  const Mask<Real> exists = solver.sound() && lowest.load < strain_limit;
  lowest = select_point(exists, lowest, no_point<Real>());

  // Another minimum within a thousandth of this one is a tie.
  const Real ceiling = 0.999 * lowest.load;
  Mask<Real> proved =
      no_minimum_below(local, lowest.theta2, local.stable_theta2(ceiling), ceiling, exists);
  proved =
      no_minimum_below(local, lowest.theta2, longest_that_matters(local, ceiling), ceiling, proved);
  if (!any(active && !proved)) return {lowest, active};

  Minima<Memory> minima(local, active && !proved);
  for (CurvePoint<Real> minimum = no_point<Real>(); minima.next({lowest.load}, minimum);) {
    keep_lower(!proved, minimum, lowest);
  }
  return {lowest, active && (proved || minima.sound())};
}

/// Samples a curve from `theta2` towards longer waves, and keeps the lowest of its minima. It stops
/// once the curve is `rise` times that, or at waves too long to have a lower one.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE PureMinimum<Real> sample_for_minima(const SectionProblem<Memory>& problem,
                                                      const Real& theta2, double ratio, double rise,
                                                      const Mask<Real>& lanes) {
  // Much beyond a hundred section sizes, F is too nearly singular to tell the spaces apart.
  constexpr double longest = (pi / 100) * (pi / 100);
  const SectionProblem<Memory> fine = problem.focused_on(no_point<Real>());
  MinimumSolver<Memory> solver(fine, lanes);
  Mask<Real> sound = lanes;
  CurvePoint<Real> lowest = no_point<Real>();
  Dip<Real> dip{{theta2 * ratio, Real(0.0)}, {theta2, Real(0.0)}, {theta2, Real(0.0)}};
  for (Mask<Real> active = lanes; any(active);) {
    // Each lane waits at its dip for the others.
    Mask<Real> arrived = Real(1.0) < 0.0;
    for (Mask<Real> walking = active; any(walking); walking = active && !arrived) {
      const CurvePoint<Real> fresh =
          solver.solve({dip.longer.theta2 * (1.0 / ratio), Real(strain_limit)}, Real(0.0), walking);
      dip = {select_point(walking, fresh, dip.longer),
             select_point(walking, dip.longer, dip.lowest),
             select_point(walking, dip.lowest, dip.shorter)};
      arrived = arrived || (walking && dip.lowest.load < dip.shorter.load &&
                            dip.lowest.load <= dip.longer.load);
      const Real end =
          max(longest_that_matters(problem, min(lowest.load, Real(strain_limit))), Real(longest));
      active = active && solver.sound() &&
               (arrived || (dip.lowest.theta2 > end && !(dip.longer.load > rise * lowest.load)));
    }
    arrived = arrived && solver.sound() && dip.curvature() > 1e-4;
    if (!any(arrived)) continue;
    const SectionProblem<Memory> held = focused_on(problem, dip);
    MinimumSolver<Memory> closer(held, sound);
    const CurvePoint<Real> minimum = closer.close_in(dip, arrived);
    sound = closer.sound();
    keep_lower(arrived && minimum.load < strain_limit, minimum, lowest);
    active = active && sound && !(dip.longer.load > rise * lowest.load);
  }
  return {lowest, sound && solver.sound()};
}

/// This space changes with the wave, but it is small and its curve is smooth: theory, section 9.
/// `local` is the pure local minimum.
template <class Memory, class Real>
BUCKLEMAP_INLINE PureMinimum<Real> pure_distortional_minimum(const SectionProblem<Memory>& whole,
                                                             const CurvePoint<Real>& local,
                                                             const Mask<Real>& active) {
  PureMinimum<Real> lowest{no_point<Real>(), active};
  if (whole.program.distortions == 0) return lowest;
  const SectionProblem<Memory> distortional = whole.within(Space::distortional);
  const Mask<Real> simple = active && is_finite(local.load) &&
                            Real(whole.program.distortions) < 2.5 &&
                            Real(whole.program.is_free ? 1.0 : 0.0) > 0.5;
  if (any(simple))
    lowest.point = sample_for_minima(distortional, local.theta2, 3.0, 1.5, simple).point;

  const Mask<Real> open = active && !is_finite(lowest.point.load);
  if (!any(open)) return lowest;
  Real thinnest(infinity);
  for (int i = 0; i < whole.program.walls; ++i)
    thinnest = min(thinnest, whole.space.wall(i).thickness);
  const PureMinimum<Real> thorough =
      sample_for_minima(distortional, 12.0 * strain_limit / square(thinnest), 1.6, infinity, open);
  return {select_point(open, thorough.point, lowest.point), active && (!open || thorough.found)};
}

/// The lowest root over m in the distortional or the overall space. Its curve is sampled in steps
/// of a fifth, up to where the whole section is stable, and each dip is followed down.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE WaveRoot<Real> sample_for_half_waves(const SectionProblem<Memory>& problem,
                                                       const Real& half_waves,
                                                       const Mask<Real>& lanes) {
  Mask<Real> sound = lanes;
  const auto strain_at = [&](const Real& m, const Mask<Real>& active) {
    const Root<Real> root = problem.root(problem.theta(m), 0, active);
    sound = sound && (root.found || !active);
    return select(active, root.value, Real(infinity));
  };
  const Mask<Real> search = half_waves >= governing;
  Real best_m = select(search, Real(1.0), half_waves);
  Real best = strain_at(best_m, lanes);
  Real thinnest(infinity);
  for (int i = 0; i < problem.program.walls; ++i)
    thinnest = min(thinnest, problem.space.wall(i).thickness);

  Real m(1.0);
  Real here = best;
  Mask<Real> falling = Real(1.0) < 0.0;
  for (Mask<Real> active = lanes && search; any(active);) {
    const Real next_m = max(m + 1.0, floor(1.2 * m));
    const Real next = strain_at(next_m, active);
    Real low_m = m;
    Real low = here;
    const Mask<Real> dips = active && falling && here <= next;
    for (Real stride = next_m - m; any(dips && stride > 1.0);) {
      const Mask<Real> narrowing = dips && stride > 1.0;
      stride = floor(0.5 * stride + 0.5);
      const Real centre = low_m;
      for (const double side : {-1.0, 1.0}) {
        const Real strain = strain_at(centre + side * stride, narrowing);
        low_m = select(strain < low, centre + side * stride, low_m);
        low = min(strain, low);
      }
    }
    best_m = select(active && low < best, low_m, best_m);
    best = select(active, min(low, best), best);
    falling = next < here;
    active = active && sound &&
             square(problem.theta(m) * thinnest) < 12.0 * min(best, Real(strain_limit));
    m = next_m;
    here = next;
  }
  return {{best, best, sound}, best_m};
}

}  // namespace bucklemap::detail
