#pragma once

#include <bucklemap/detail/exact/search/minimum.hpp>

namespace bucklemap::detail {

/// The lowest minimum of each name; its load is infinite if there is none.
template <class Real>
struct Signature {
  CurvePoint<Real> local = no_point<Real>();
  CurvePoint<Real> distortional = no_point<Real>();
  /// This is the lowest distortional minimum but for the longest. It is not kept where ripples
  /// count.
  CurvePoint<Real> shorter_distortional = no_point<Real>();
  /// No minimum at a θ² below this was left out.
  Real complete_until{0.0};
  /// False if any root on the curve failed.
  Mask<Real> found;
};

/// By its largest share or, for a section with too many flats to have shares, by its shape.
template <class Memory, class Real>
BUCKLEMAP_INLINE Shares<Real> name_minimum(const SectionProblem<Memory>& problem,
                                           const CurvePoint<Real>& minimum) {
  const Root<Real> root{minimum.load, minimum.load, is_finite(minimum.load)};
  if (problem.program.flats > 0) return problem.mean_shares(minimum.theta2, root);
  Shares<Real> by_shape = Shares<Real>::unknown();
  by_shape.named = problem.name_by_shape(minimum.theta2, root);
  return by_shape;
}

/// The guide's name stands only if it is clear.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE NamedMode<Real> surely_named(const SectionProblem<Memory>& problem,
                                               const CurvePoint<Real>& minimum) {
  constexpr double clear_margin = 0.05;
  if (!problem.is_guided) return name_minimum(problem, minimum).named;
  NamedMode<Real> named{Real(code(Mode::none)), Real(0.0)};
  if (problem.program.flats > 0) named = name_minimum(problem, minimum).named;
  const Mask<Real> unclear = is_finite(minimum.load) && !(named.margin > clear_margin);
  if (!any(unclear)) return named;
  const SectionProblem<Memory> exact = problem.exact();
  MinimumSolver<Memory> solver(exact, unclear);
  const CurvePoint<Real> root = solver.solve(minimum, 1e-6 * minimum.load, unclear);
  const NamedMode<Real> sure =
      name_minimum(exact, select_point(solver.sound(), root, no_point<Real>())).named;
  return select_name(unclear, {sure.mode, select(solver.sound(), sure.margin, Real(not_a_number))},
                     named);
}

/// The factor by which the curve must rise out of a minimum, for that to count.
inline constexpr double least_rise = 1.002;
/// That rise is first sought at this ratio of θ², to each side.
inline constexpr double first_look = 1.25;

template <class Memory, class Real>
BUCKLEMAP_INLINE Mask<Real> passes_above(const SectionProblem<Memory>& problem,
                                         const CurvePoint<Real>& point, const Mask<Real>& lanes) {
  if (!any(lanes)) return lanes;
  return lanes && problem.stable({select(lanes, point.theta2, Real(1.0)), Real(0.0)},
                                 select(lanes, point.load, Real(0.0)));
}

/// Whether the curve falls below a minimum, to either side, before it has risen by 0.2%.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE Mask<Real> is_ripple(const SectionProblem<Memory>& problem,
                                       const CurvePoint<Real>& minimum, const Mask<Real>& lanes) {
  constexpr int max_steps = 100;
  const auto is_above = [&](const Real& ratio, double share, const Mask<Real>& active) {
    return passes_above(problem, CurvePoint<Real>{minimum.theta2 * ratio, share * minimum.load},
                        active);
  };
  Mask<Real> ripple = Real(1.0) < 0.0;
  for (int side = 0; side < 2; ++side) {
    Mask<Real> open =
        lanes && !is_above(Real(side == 0 ? first_look : 1.0 / first_look), least_rise, lanes);
    Real ratio(1.0);
    for (int step = 0; step < max_steps && any(open); ++step) {
      ratio = ratio * (side == 0 ? 1.02 : 0.98);
      open = open && !is_above(ratio, least_rise, open);
      ripple = ripple || (open && !is_above(ratio, 1.0 - 1e-6, open));
      open = open && !ripple;
    }
  }
  return ripple;
}

/// Whether the curve rises by 0.2% between two minima, of which the `longer` may not exist.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE Mask<Real> are_apart(const SectionProblem<Memory>& problem,
                                       const CurvePoint<Real>& longer,
                                       const CurvePoint<Real>& shorter, const Mask<Real>& lanes) {
  // Farther than this, `is_ripple` has seen the rise.
  Mask<Real> apart = lanes && shorter.theta2 > first_look * longer.theta2;
  const Real level = least_rise * max(longer.load, shorter.load);
  Real theta2 = 1.02 * longer.theta2;
  for (Mask<Real> open = lanes;; theta2 = 1.02 * theta2) {
    open = open && !apart && theta2 < shorter.theta2;
    if (!any(open)) return apart;
    apart = apart || passes_above(problem, CurvePoint<Real>{theta2, level}, open);
  }
}

/// Which minima are sought. The walk may or may not come upon a ripple, so a rule that must not
/// flicker leaves them all out.
template <class Real>
struct Sought {
  bool counts_ripples = true;
  /// Minima above these ceilings may be left out.
  Real local_ceiling{infinity};
  Real distortional_ceiling{infinity};
  /// Up to this θ², none is left out until one has been named distortional.
  Real all_until{0.0};
};

template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE Signature<Real> find_signature(const SectionProblem<Memory>& problem,
                                                 const Sought<Real>& sought,
                                                 const Mask<Real>& active) {
  Signature<Real> found{.found = active};
  Minima<Memory> minima(problem, active);
  CurvePoint<Real> longest_distortional = no_point<Real>();
  // Once every name is taken, only a minimum below one of them can matter.
  const bool can_distort = problem.program.flats == 0 || problem.program.distortions > 0;
  const auto wanted = [&] {
    const Real local = min(found.local.load, sought.local_ceiling);
    const Real distortional = min(found.distortional.load, sought.distortional_ceiling);
    return WantedMinima<Real>{
        can_distort ? max(local, distortional) : local,
        select(is_finite(found.distortional.load), Real(0.0), sought.all_until)};
  };
  for (CurvePoint<Real> minimum = no_point<Real>(); minima.next(wanted(), minimum);) {
    Mask<Real> exists = is_finite(minimum.load);
    const SectionProblem<Memory> fine = minima.focused();
    if (!sought.counts_ripples) exists = exists && !is_ripple(fine, minimum, exists);
    if (!any(exists)) continue;
    const NamedMode<Real> named =
        surely_named(fine, select_point(exists, minimum, no_point<Real>()));
    found.found = found.found && (is_finite(named.margin) || !exists);
    const auto is = [&](Mode name) { return exists && abs(named.mode - code(name)) < 0.5; };
    keep_lower(is(Mode::local), minimum, found.local);
    if (!sought.counts_ripples) {
      keep_lower(are_apart(fine, longest_distortional, minimum, is(Mode::distortional)), minimum,
                 found.shorter_distortional);
    }
    longest_distortional =
        select_point(is(Mode::distortional) && !is_finite(found.distortional.load), minimum,
                     longest_distortional);
    keep_lower(is(Mode::distortional), minimum, found.distortional);
  }
  found.found = found.found && minima.sound();
  found.complete_until = minima.complete_until();
  return found;
}

}  // namespace bucklemap::detail
