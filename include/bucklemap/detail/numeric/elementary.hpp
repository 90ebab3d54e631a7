#pragma once

// Libraries differ in their last bits, so these are our own. Each is good to a few units in the
// last place.

#include <bit>
#include <cstdint>

#include <bucklemap/detail/numeric/dual.hpp>
#include <bucklemap/detail/numeric/matrix2.hpp>

namespace bucklemap::detail {

BUCKLEMAP_INLINE constexpr double inverse_factorial(int n) {
  double value = 1.0;
  for (int i = 2; i <= n; ++i) value /= i;
  return value;
}

/// Σ xⁿ / (First + n · Stride)!, as far as Last!.
template <int First, int Stride, int Last>
BUCKLEMAP_INLINE double factorial_series(double x) {
  constexpr double term = inverse_factorial(First);
  if constexpr (First < Last) {
    return term + x * factorial_series<First + Stride, Stride, Last>(x);
  } else {
    return term;
  }
}

/// The cosine and the sine of an angle of up to a few turns.
BUCKLEMAP_INLINE Vector2<double> unit_vector(double angle) {
  // The first part has so few digits that its multiples are exact.
  constexpr double quarter_turn = 0x1.921fb544p+0;
  constexpr double quarter_turn_rest = 0x1.0b4611a626331p-34;
  const double quarters = floor(angle * (2 / pi) + 0.5);
  const double x = angle - quarters * quarter_turn - quarters * quarter_turn_rest;
  const double cosine = factorial_series<0, 2, 18>(-x * x);
  const double sine = x - cube(x) * factorial_series<3, 2, 17>(-x * x);
  const double quadrant = quarters - 4 * floor(0.25 * quarters);
  const double sign = quadrant < 2 ? 1 : -1;
  return sign * (quadrant == 0 || quadrant == 2 ? Vector2<double>{cosine, sine}
                                                : Vector2<double>{-sine, cosine});
}

BUCKLEMAP_INLINE Vector2<Dual<double>> unit_vector(const Dual<double>& angle) {
  const auto [cosine, sine] = unit_vector(angle.value);
  return {angle.chained(cosine, -sine), angle.chained(sine, cosine)};
}

/// The angle whose half has this tangent, which is not negative.
template <class Number>
BUCKLEMAP_INLINE Number angle_of_half_tangent(Number tangent) {
  // Now of a sixteenth of the angle.
  for (int i = 0; i < 3; ++i) tangent = tangent / (1.0 + sqrt(1.0 + square(tangent)));
  Number series(0.0);
  BUCKLEMAP_KEEP_LOOP
  for (int power = 25; power > 0; power -= 2) series = 1.0 / power - square(tangent) * series;
  return 16.0 * tangent * series;
}

/// The angle whose cosine is 1 − `versine`, for one from 0 to under 2.
template <class Number>
BUCKLEMAP_INLINE Number angle_of_versine(const Number& versine) {
  return angle_of_half_tangent(sqrt(versine / (2.0 - versine)));
}

/// For |x| under 700.
BUCKLEMAP_INLINE double exponential(double x) {
  constexpr double ln2 = 0x1.62e42feep-1;
  constexpr double ln2_rest = 0x1.a39ef35793c76p-33;
  const double doublings = floor(x * std::numbers::log2e + 0.5);
  const auto exponent = static_cast<std::uint64_t>(doublings + 1023);
  return factorial_series<0, 1, 13>(x - doublings * ln2 - doublings * ln2_rest) *
         std::bit_cast<double>(exponent << 52U);
}

}  // namespace bucklemap::detail
