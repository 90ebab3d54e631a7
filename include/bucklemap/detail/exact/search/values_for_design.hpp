#pragma once

// The local and distortional stresses for design: theory, section 9.

#include <bucklemap/detail/exact/search/pure_minima.hpp>
#include <bucklemap/detail/exact/search/signature.hpp>

namespace bucklemap::detail {

/// Where a value for design was read. Result files store these numbers.
enum class Source : std::uint8_t { none, minimum, pure_wave };

template <class Real>
struct DesignValue {
  /// Its load is infinite if the mode has no value.
  CurvePoint<Real> point;
  CurvePoint<Real> pure = no_point<Real>();
  /// Whether `point` is at the wave of `pure`, and not at a minimum.
  Mask<Real> at_pure_wave = Real(1.0) < 0.0;

  BUCKLEMAP_INLINE Real source() const {
    return select(is_finite(point.load),
                  select(at_pure_wave, Real(code(Source::pure_wave)), Real(code(Source::minimum))),
                  Real(code(Source::none)));
  }
};

template <class Real>
struct DesignValues {
  DesignValue<Real> local, distortional;
  Mask<Real> found;
};

template <class Real>
BUCKLEMAP_INLINE DesignValues<Real> select_values(const Mask<Real>& mask,
                                                  const DesignValues<Real>& yes,
                                                  const DesignValues<Real>& no) {
  const auto one = [&mask](const DesignValue<Real>& a,
                           const DesignValue<Real>& b) BUCKLEMAP_LAMBDA {
    return DesignValue<Real>{select_point(mask, a.point, b.point),
                             select_point(mask, a.pure, b.pure),
                             select_mask(mask, a.at_pure_wave, b.at_pure_wave)};
  };
  return {one(yes.local, no.local), one(yes.distortional, no.distortional),
          select_mask(mask, yes.found, no.found)};
}

/// The whole curve at the wave of a pure minimum. It clears `sound` where that root fails.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE CurvePoint<Real> curve_at(const SectionProblem<Memory>& problem,
                                            const CurvePoint<Real>& pure, Mask<Real>& sound) {
  const Mask<Real> exists = is_finite(pure.load);
  const SectionProblem<Memory> fine = problem.focused_on(pure);
  MinimumSolver<Memory> solver(fine, sound);
  const CurvePoint<Real> point =
      solver.solve({pure.theta2, 0.999 * pure.load}, 0.03 * pure.load, exists);
  sound = solver.sound();
  return select_point(exists, point, no_point<Real>());
}

/// The lower of a minimum and of the curve `at_pure`, with its roots made exact.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE DesignValue<Real> lower_value(const SectionProblem<Memory>& problem, Space mode,
                                                const CurvePoint<Real>& minimum,
                                                const CurvePoint<Real>& at_pure,
                                                const CurvePoint<Real>& pure, Mask<Real>& sound) {
  // Below by more than the roots' rounding.
  constexpr double below = 1.0 - 1e-10;
  const Mask<Real> seems_lower = at_pure.load < below * minimum.load;
  const CurvePoint<Real> first =
      confirmed(problem, select_point(seems_lower, at_pure, minimum), sound);
  const Mask<Real> is_close = seems_lower && minimum.load < (1.0 + 2.0 * agreement) * at_pure.load;
  const CurvePoint<Real> second =
      confirmed(problem, select_point(is_close, minimum, no_point<Real>()), sound);
  const Mask<Real> overturned = is_close && !(first.load < below * second.load);
  return {select_point(overturned, second, first), confirmed(problem.within(mode), pure, sound),
          seems_lower && !overturned};
}

/// Each is the lower of the curve's own minimum, and of the curve where the pure mode is lowest.
/// That is read first, since no minimum above it need then be sought.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE DesignValues<Real> design_values(const SectionProblem<Memory>& problem,
                                                   const Mask<Real>& active) {
  const PureMinimum<Real> pure_local = pure_local_minimum(problem, active);
  const PureMinimum<Real> pure_distortional =
      pure_distortional_minimum(problem, pure_local.point, pure_local.found);
  Mask<Real> found = pure_distortional.found;
  const CurvePoint<Real> at_local = curve_at(problem, pure_local.point, found);
  const CurvePoint<Real> at_distortional = curve_at(problem, pure_distortional.point, found);
  found = found && problem.places_pure_wave(at_distortional);
  // The lowest distortional minimum is local too if there is a longer one, however high. Where
  // that is likely to matter, the one walk settles it.
  const Real all_until =
      select(at_distortional.load < 1.02 * at_local.load, at_distortional.theta2, Real(0.0));
  Sought<Real> sought{false, at_local.load, at_distortional.load, all_until};
  const Signature<Real> curve = find_signature(problem, sought, found);
  found = curve.found;

  CurvePoint<Real> local = curve.local;
  keep_lower(found, curve.shorter_distortional, local);
  const Mask<Real> in_doubt = found && curve.distortional.load < min(local.load, at_local.load) &&
                              curve.complete_until < 0.9 * curve.distortional.theta2;
  if (any(in_doubt)) {
    sought.all_until = curve.distortional.theta2;
    const Signature<Real> complete = find_signature(problem, sought, in_doubt);
    keep_lower(in_doubt, complete.shorter_distortional, local);
    found = found && (complete.found || !in_doubt);
  }
  const DesignValue<Real> of_local =
      lower_value(problem, Space::local, local, at_local, pure_local.point, found);
  const DesignValue<Real> of_distortional =
      lower_value(problem, Space::distortional, curve.distortional, at_distortional,
                  pure_distortional.point, found);
  return {of_local, of_distortional, found};
}

/// The lowest minimum of each name.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE DesignValues<Real> own_minima(const SectionProblem<Memory>& problem,
                                               const Mask<Real>& active) {
  const Signature<Real> curve = find_signature(problem, {}, active);
  Mask<Real> found = curve.found;
  const CurvePoint<Real> local = confirmed(problem, curve.local, found);
  const CurvePoint<Real> distortional = confirmed(problem, curve.distortional, found);
  return {{local}, {distortional}, found};
}

}  // namespace bucklemap::detail
