#pragma once

// The shapes across a panel, from −1 to 1, as series of Legendre's polynomials.
//
// U and V have a constant, a line and then bubbles. W has a constant, a line, two shapes that
// complete a cubic, and then bubbles. So a rigid motion has only shapes whose strain is exactly 0.

#include <cstdint>

#include "host/ritz/section/algebra.hpp"

namespace bucklemap::detail {

/// Each is the shapes of U and V, or those of W, or one of their derivatives.
enum class ShapeSeries : std::uint8_t {
  membrane,
  membrane_slope,
  bending,
  bending_slope,
  curvature
};

/// No panel has more of them, for each of U, V and W.
inline constexpr Index most_bubbles = 120;

/// Has a column for each shape, with a row for each degree of its series.
const Sparse& coefficients_of(ShapeSeries series);

/// Has ∫ ξ^power · first · second dξ, with a row for each shape of `first` and a column for each of
/// `second`. The power is at most 2.
const Sparse& integrals_of(ShapeSeries first, ShapeSeries second, int power);

}  // namespace bucklemap::detail
