#pragma once

// Proofs that a stretch of the signature curve has no minimum that matters. Both rest on theory
// (6.3): at a minimum, the buckle has as much energy across the member as along it.

#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {

/// Returns θ² of the longest half-wave at which a minimum is sought, in section sizes. With
/// supports or ties, rounding would make false ones in longer waves: theory (5.16).
BUCKLEMAP_INLINE double least_theta2(const Program& program) {
  return program.is_free ? (pi / 1e4) * (pi / 1e4) : (pi / 500) * (pi / 500);
}

/// A minimum at which strain · θ² is below this is too nearly rigid to be local or distortional:
/// theory (6.4). Supports and separate parts allow any.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE Real least_distortion(const SectionProblem<Memory>& problem) {
  if (!problem.program.is_free) return Real(0.0);
  Real area(0.0);
  Real behind(0.0);
  // The most that any point can move from the last node's rigid motion, squared, for unit energy.
  Real flexibility(0.0);
  for (int i = 0; i < problem.program.walls; ++i) {
    const Wall<Real> wall = problem.space.wall(i);
    const Real lever2 = square(behind) + (behind + wall.width * (1.0 / 3.0)) * wall.width;
    flexibility = flexibility + wall.width * (lever2 * wall.bending.across_compliance +
                                              wall.membrane.across_compliance);
    behind = behind + wall.width;
    area = area + wall.width * wall.thickness;
  }
  return 2.0 * (1.0 - problem.nu) / (50.0 * area * flexibility);
}

/// The least θ² at which a local or distortional minimum could be below `ceiling`.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE Real longest_that_matters(const SectionProblem<Memory>& problem,
                                            const Real& ceiling) {
  return max(least_distortion(problem) / ceiling, Real(least_theta2(problem.program)));
}

/// How far from one θ² towards another counts prove that no minimum is below `ceiling`. By (6.3),
/// one would make the control point of any span round it unstable. The spans start at `ratio`, and
/// it gives up at `least_ratio`.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE Real clear_by_spans(const SectionProblem<Memory>& problem, Real from,
                                      const Real& to, const Real& ceiling, Real ratio,
                                      double least_ratio, Mask<Real> active) {
  constexpr double widest_ratio = 16;
  const Mask<Real> upwards = to > from;
  // Straight after a span that failed, a wider one would fail too.
  Mask<Real> widens = active;
  while (any(active)) {
    const Real target = select(upwards, min(from * ratio, to), max(from / ratio, to));
    const Wave<Real> span = Wave<Real>::between_squares(select(active, from, Real(1.0)),
                                                        select(active, target, Real(1.0)));
    const Mask<Real> clear = active && problem.stable(span, select(active, ceiling, Real(0.0)));
    ratio = select(clear, ratio, min(ratio, max(target / from, from / target)));
    from = select(clear, target, from);
    ratio = select(clear, select(widens, min(cube(ratio), Real(widest_ratio)), ratio), sqrt(ratio));
    widens = clear;
    active = active && select_mask(upwards, to > from, from > to) && ratio > least_ratio;
  }
  return from;
}

template <class Memory, class Real>
BUCKLEMAP_INLINE Mask<Real> no_minimum_below(const SectionProblem<Memory>& problem,
                                             const Real& from, const Real& to, const Real& ceiling,
                                             const Mask<Real>& lanes) {
  const Real reached = clear_by_spans(problem, from, to, ceiling, Real(1.15), 1.02, lanes);
  return lanes && select_mask(to > from, reached >= to, reached <= to);
}

/// How far towards shorter waves than `from` the curve has no minimum below `ceiling`, where it
/// rises. It takes counts alone, at waves that are stiffer along the member and softer across it:
/// theory (6.5). `from` is a point of the curve. It stops at `end`, or where the curve is well
/// above the ceiling.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE Real clear_while_rising(const SectionProblem<Memory>& problem,
                                          const CurvePoint<Real>& from, const Real& ceiling,
                                          const Real& end, Mask<Real> active) {
  constexpr double widest_ratio = 4;
  // The curve lies under this line, and only what is under the ceiling matters.
  const Real rise = from.load / (from.theta2 * (1.0 - square(problem.nu)));
  const Real meets_ceiling = from.theta2 + (ceiling - from.load) / rise;
  const auto highest = [&](const Real& theta2) {
    return min(from.load + rise * (theta2 - from.theta2), ceiling);
  };
  const auto stable = [&](const Real& a, const Real& b, const Mask<Real>& lanes) {
    if (!any(lanes)) return lanes;
    const Real theta2 = select(lanes, 1.25 * (a + b), Real(1.0));
    const Real deficit = select(lanes, square(theta2) - 4.0 * a * b, Real(0.0));
    const Real strain = select(lanes, (a * highest(b) + b * highest(a)) / (a + b), Real(0.0));
    return lanes && problem.stable({theta2, deficit}, strain);
  };

  Real reached = from.theta2;
  Real ratio(widest_ratio);
  for (active = stable(reached, reached, active); any(active);) {
    const Real target =
        min(reached * ratio, select(reached < meets_ceiling, meets_ceiling, Real(infinity)));
    const Mask<Real> clear = stable(target, target, stable(reached, target, active));
    reached = select(clear, target, reached);
    ratio = select(clear, min(square(ratio), Real(widest_ratio)), sqrt(ratio));
    active = active && reached < min(end, 2.0 * meets_ceiling) && ratio > 1.5;
  }
  return reached;
}

}  // namespace bucklemap::detail
