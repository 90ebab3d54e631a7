#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// A long product, as `value` times `base` to the power `exponent`, so that it cannot overflow.
template <class Real>
struct Scaled {
  static constexpr double base = 1e30;

  Real value{1.0};
  Real exponent{0.0};

  BUCKLEMAP_INLINE void multiply(const Real& factor) {
    value = value * factor;
    const Mask<Real> large = abs(value) > base;
    const Mask<Real> small = abs(value) < 1.0 / base;
    if (!any(large || small)) return;
    value = value * select(large, Real(1.0 / base), select(small, Real(base), Real(1.0)));
    exponent = exponent + select(large, Real(1.0), select(small, Real(-1.0), Real(0.0)));
  }

  /// Its value with another exponent, which is within one of its own or leaves only the sign right.
  BUCKLEMAP_INLINE Real with_exponent(const Real& other) const {
    return value * select(exponent > other, Real(base),
                          select(exponent < other, Real(1.0 / base), Real(1.0)));
  }
};

}  // namespace bucklemap::detail
