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
  /// The lowest minimum of the pure curve.
  CurvePoint<Real> pure = no_point<Real>();
  /// This is the load of the pure minimum at whose wave `point` was read. It is infinite where that
  /// is a minimum.
  Real marking_load{infinity};
  /// It is above the curve, by a reading's allowance.
  Mask<Real> is_fading = Real(1.0) < 0.0;

  BUCKLEMAP_INLINE Real source() const {
    return select(
        is_finite(point.load),
        select(is_finite(marking_load), Real(code(Source::pure_wave)), Real(code(Source::minimum))),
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
    return DesignValue<Real>{
        select_point(mask, a.point, b.point), select_point(mask, a.pure, b.pure),
        select(mask, a.marking_load, b.marking_load), select_mask(mask, a.is_fading, b.is_fading)};
  };
  return {one(yes.local, no.local), one(yes.distortional, no.distortional),
          select_mask(mask, yes.found, no.found)};
}

/// The lower of a minimum and of a `reading`, with its roots made exact.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE DesignValue<Real> lower_value(const SectionProblem<Memory>& problem, Space mode,
                                                const CurvePoint<Real>& minimum,
                                                const PureReading<Real>& reading,
                                                const CurvePoint<Real>& pure, Mask<Real>& sound) {
  // Below by more than the roots' rounding.
  constexpr double below = 1.0 - 1e-10;
  const Mask<Real> seems_lower = reading.value() < below * minimum.load;
  CurvePoint<Real> first =
      confirmed(problem, select_point(seems_lower, reading.whole, minimum), sound);
  first.load = select(seems_lower, reading.allowance * first.load, first.load);
  const Mask<Real> is_close =
      seems_lower && minimum.load < (1.0 + 2.0 * agreement) * reading.value();
  const CurvePoint<Real> second =
      confirmed(problem, select_point(is_close, minimum, no_point<Real>()), sound);
  const Mask<Real> overturned = is_close && !(first.load < below * second.load);
  const Mask<Real> is_read = seems_lower && !overturned;
  // An allowance comes from the pure curve, so the guide's must be right at that wave too. Where
  // it is steep, the value is sought again without the guide.
  const Mask<Real> is_fading = is_read && reading.allowance > 1.0;
  if (problem.is_guided) sound = sound && !(is_fading && reading.is_steep);
  confirmed(problem.within(mode),
            select_point(is_fading, {reading.whole.theta2, reading.pure_load}, no_point<Real>()),
            sound);
  return {select_point(overturned, second, first), confirmed(problem.within(mode), pure, sound),
          select(is_read, reading.pure_load, Real(infinity)), is_fading};
}

/// Each is the lower of the curve's own minimum, and of the curve where the pure mode has one.
/// That is read first, since no minimum above it need then be sought.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE DesignValues<Real> design_values(const SectionProblem<Memory>& problem,
                                                   const Mask<Real>& active) {
  PureMinimum<Real> pure_local = pure_local_minimum(problem, active);
  // Unless a support makes it, one beyond 20 section sizes is only the rounding of a level curve.
  const double longest = problem.program.is_free ? square(pi / 20) : 0.0;
  pure_local.point =
      select_point(pure_local.point.theta2 < longest, no_point<Real>(), pure_local.point);
  const PureMinima<Real> pure_distortional =
      pure_distortional_minima(problem, pure_local.point, pure_local.found);
  Mask<Real> found = pure_distortional.found;
  const PureReading<Real> local_reading = read_at(problem, pure_local.point, found);
  const CurvePoint<Real>& at_local = local_reading.whole;
  const CurvePoint<Real> at_distortional{pure_distortional.reading.whole.theta2,
                                         pure_distortional.reading.value()};
  found = found && problem.places_pure_wave(pure_distortional.reading.whole);
  // With a stiffened wall, the lowest distortional minimum is local too if there is a longer one,
  // however high. Where that is likely to matter, the one walk settles it.
  const bool may_be_stiffened = problem.program.flats == 0 || problem.program.distortions > 2;
  const Real all_until = select(at_distortional.load < 1.02 * at_local.load,
                                may_be_stiffened ? at_distortional.theta2 : Real(0.0), Real(0.0));
  Sought<Real> sought{false, at_local.load, at_distortional.load, all_until};
  const Signature<Real> curve = find_signature(problem, sought, found);
  found = curve.found;

  CurvePoint<Real> local = curve.local;
  if (may_be_stiffened) keep_lower(found, curve.shorter_distortional, local);
  const Mask<Real> in_doubt = found && curve.distortional.load < min(local.load, at_local.load) &&
                              curve.complete_until < 0.9 * curve.distortional.theta2;
  if (may_be_stiffened && any(in_doubt)) {
    sought.all_until = curve.distortional.theta2;
    const Signature<Real> complete = find_signature(problem, sought, in_doubt);
    keep_lower(in_doubt, complete.shorter_distortional, local);
    found = found && (complete.found || !in_doubt);
  }
  const DesignValue<Real> of_local =
      lower_value(problem, Space::local, local, local_reading, pure_local.point, found);
  const DesignValue<Real> of_distortional =
      lower_value(problem, Space::distortional, curve.distortional, pure_distortional.reading,
                  pure_distortional.lowest, found);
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
