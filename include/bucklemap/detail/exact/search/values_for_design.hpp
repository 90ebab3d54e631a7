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

  BUCKLEMAP_INLINE static DesignValue lower_of(const CurvePoint<Real>& minimum,
                                               const CurvePoint<Real>& at_pure,
                                               const CurvePoint<Real>& pure) {
    // Below by more than the roots' rounding.
    const Mask<Real> lower = at_pure.load < minimum.load * (1.0 - 1e-10);
    return {select_point(lower, at_pure, minimum), pure, lower};
  }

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

/// Each is the lower of the curve's own minimum, and of the curve where the pure mode is lowest.
/// That is read first, since no minimum above it need then be sought.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE DesignValues<Real> design_values(const SectionProblem<Memory>& problem,
                                                   const Mask<Real>& active) {
  const PureMinimum<Real> pure_local = pure_local_minimum(problem, active);
  const PureMinimum<Real> pure_distortional =
      pure_distortional_minimum(problem, pure_local.point, pure_local.found);
  MinimumSolver<Memory> solver(problem, pure_distortional.found);
  const auto curve_at = [&solver](const CurvePoint<Real>& pure) {
    const Mask<Real> exists = is_finite(pure.load);
    return select_point(exists,
                        solver.solve({pure.theta2, 0.999 * pure.load}, 0.03 * pure.load, exists),
                        no_point<Real>());
  };
  const CurvePoint<Real> at_local = curve_at(pure_local.point);
  const CurvePoint<Real> at_distortional = curve_at(pure_distortional.point);
  const Signature<Real> curve =
      find_signature(problem, {false, at_local.load, at_distortional.load}, solver.sound());

  CurvePoint<Real> local = curve.local;
  keep_lower(curve.found, curve.shorter_distortional, local);
  // The lowest distortional minimum is local too if there is a longer one, however high.
  const Mask<Real> in_doubt =
      curve.found && curve.distortional.load < min(local.load, at_local.load);
  Mask<Real> found = curve.found;
  if (any(in_doubt)) {
    const Signature<Real> longer = find_signature(
        problem, {false, Real(infinity), Real(infinity), 0.9 * curve.distortional.theta2},
        in_doubt);
    const Mask<Real> has_longer = in_doubt && is_finite(longer.distortional.load) &&
                                  longer.distortional.theta2 < 0.95 * curve.distortional.theta2;
    keep_lower(has_longer, curve.distortional, local);
    found = found && (longer.found || !in_doubt);
  }
  return {DesignValue<Real>::lower_of(local, at_local, pure_local.point),
          DesignValue<Real>::lower_of(curve.distortional, at_distortional, pure_distortional.point),
          found};
}

}  // namespace bucklemap::detail
