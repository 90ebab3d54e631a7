#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// The wave along the member, as the θ² and θ⁴ that the strain energy is linear in.
template <class Real>
struct Wave {
  Real theta2;
  /// θ²·θ² − θ⁴: zero for a real wave.
  Real deficit;

  BUCKLEMAP_INLINE Real theta4() const { return square(theta2) - deficit; }

  BUCKLEMAP_INLINE static Wave of(const Real& theta) { return {square(theta), Real(0.0)}; }

  /// The energy is a parabola in θ², and this is its Bézier control point between two waves. If it
  /// and both ends are stable, then so is every wave between them: theory (4.2).
  BUCKLEMAP_INLINE static Wave between(const Real& theta_a, const Real& theta_b) {
    return between_squares(square(theta_a), square(theta_b));
  }
  BUCKLEMAP_INLINE static Wave between_squares(const Real& a, const Real& b) {
    return {0.5 * (a + b), 0.25 * square(a - b)};
  }
};

}  // namespace bucklemap::detail
