#pragma once

// The local and distortional stresses for design: theory, section 9.

#include <bucklemap/detail/exact/pure_minima.hpp>
#include <bucklemap/detail/exact/signature.hpp>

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

/// Each is the lower of the curve's own minimum, and of the curve where the pure mode is lowest.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE DesignValues<Real> design_values(const SectionProblem<Memory>& problem,
                                                   const Signature<Real>& signature) {
  const PureMinimum<Real> local = pure_local_minimum(problem, signature.local, signature.found);
  const PureMinimum<Real> distortional =
      pure_distortional_minimum(problem, local.point, local.found);
  MinimumSolver<Memory> solver(problem, distortional.found);
  const auto read = [&solver](const CurvePoint<Real>& minimum, const CurvePoint<Real>& pure) {
    const Real guess = min(minimum.load, 0.9 * pure.load);
    const CurvePoint<Real> there =
        solver.solve({pure.theta2, guess}, 0.05 * guess, is_finite(pure.load));
    // Below by more than the roots' rounding.
    const Mask<Real> lower = is_finite(pure.load) && there.load < minimum.load * (1.0 - 1e-10);
    return DesignValue<Real>{select_point(lower, there, minimum), pure, lower};
  };
  CurvePoint<Real> local_minimum = signature.local;
  keep_lower(signature.found, signature.shorter_distortional, local_minimum);
  return {read(local_minimum, local.point), read(signature.distortional, distortional.point),
          solver.sound()};
}

}  // namespace bucklemap::detail
