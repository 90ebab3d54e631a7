#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// The numbers that have only so many bits. Rounding cannot change a count at more than one of
/// them, so every search that keeps to them ends between the same two, wherever it starts.
template <class Real>
struct Lattice {
  /// A secant across a cell of this width is as good as the default tolerance.
  static constexpr double finest = 0x1p-20;

  /// The greatest width of a cell, over its lower end. It is 0 in a lane that has no lattice.
  Real spacing{0.0};
  Real splitter{1.0};

  /// Returns the coarsest that a search to this tolerance can use, in the given lanes.
  BUCKLEMAP_INLINE static Lattice of(double tolerance, const Mask<Real>& lanes) {
    double width = finest;
    while (2 * width <= tolerance) width *= 2;
    return {select(lanes, Real(width), Real(0.0)),
            select(lanes, Real(0x1p52 * width + 1), Real(1.0))};
  }

  BUCKLEMAP_INLINE Mask<Real> applies() const { return spacing > 0.0; }

  /// Rounds by Veltkamp's splitting.
  BUCKLEMAP_INLINE Real nearest(const Real& x) const {
    const Real large = splitter * x;
    return large - (large - x);
  }

  /// The share of the tolerance by which a trial keeps away from the ends of its bracket. On a
  /// lattice, that rounds to the next number.
  BUCKLEMAP_INLINE Real least_step() const { return select(applies(), Real(0.55), Real(0.9)); }
};

/// Lets a search try any number.
struct NoLattice {
  template <class Real>
  BUCKLEMAP_INLINE static Real nearest(const Real& x) {
    return x;
  }
  BUCKLEMAP_INLINE static double least_step() { return 0.9; }
};

}  // namespace bucklemap::detail
