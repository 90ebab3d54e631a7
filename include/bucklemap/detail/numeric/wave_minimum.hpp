#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// Fits a/θ² + b + cθ² to the loads at θ²/ratio, θ² and θ²·ratio. Returns the factor that takes θ²
/// to the minimum of that curve, held between 1/`reach` and `reach`.
template <class Real>
BUCKLEMAP_INLINE Real step_to_minimum(const Real& longer, const Real& middle, const Real& shorter,
                                      double ratio, double reach) {
  const Real a = ratio * (longer - middle) + (shorter - middle);
  const Real c = (longer - middle) + ratio * (shorter - middle);
  const Real downhill = select(longer < shorter, Real(0.0), Real(reach));
  return clamp(select(a > 0.0 && c > 0.0, sqrt(a / c), downhill), Real(1.0 / reach), Real(reach));
}

/// The best whole m, given the square of the best real one.
/// m and m + 1 tie where that square is m (m + 1).
template <class Real>
BUCKLEMAP_INLINE Real best_whole_waves(const Real& best_squared) {
  return floor(0.5 + sqrt(0.25 + best_squared));
}

}  // namespace bucklemap::detail
