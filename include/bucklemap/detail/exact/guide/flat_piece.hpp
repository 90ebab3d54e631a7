#pragma once

// One element at one trial, with as many bubbles as each lane needs.

#include <bucklemap/detail/exact/guide/element.hpp>
#include <bucklemap/detail/exact/guide/mesh.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

template <class Real>
struct FlatPiece {
  EndStiffness<Real> membrane, bending;
  /// This is the response to a unit load on each unit of its width.
  ClampedLoad<Real> load;
  /// The product of the bubbles' pivots, each over its value with no wave and no load.
  Real determinant;
  /// Its roots with both edges clamped.
  Real negative_pivots;
};

template <class Real>
struct Reaches {
  Real membrane, bending;
};

template <bool Graded, class Real>
class FlatPieceMaker {
 public:
  BUCKLEMAP_INLINE FlatPieceMaker(const MeshLimits& limits, FlatPiece<Real>& piece)
      : limits_(limits), piece_(piece) {}

  BUCKLEMAP_INLINE void make(const StripElement<Real>& element, const Wall<Real>& wall,
                             const TrialPowers<Real>& trial, const Reaches<Real>& reach,
                             bool is_loaded) {
    make_bending(element, wall, trial, reach.bending);
    make_membrane(element, wall, trial, reach.membrane, is_loaded);
    piece_.determinant = determinant_;
    piece_.negative_pivots = negatives_;
  }

 private:
  template <class Shapes>
  using Matrix = ElementMatrix<Shapes, Shapes::size, Graded, Real>;

  BUCKLEMAP_INLINE void make_bending(const StripElement<Real>& element, const Wall<Real>& wall,
                                     const TrialPowers<Real>& trial, const Real& reach) {
    const auto coefficients = element.bending_coefficients(wall.bending, trial);
    Matrix<BendingShapes> k(coefficients);
    eliminate_from<BendingShapes, 4>(k, reach, limits_.bending);
    piece_.bending = at_ends<Graded>(k, element.scales.bending, element.half_width);
  }

  BUCKLEMAP_INLINE void make_membrane(const StripElement<Real>& element, const Wall<Real>& wall,
                                      const TrialPowers<Real>& trial, const Real& reach,
                                      bool is_loaded) {
    constexpr int loaded = MembraneShapes::loaded_bubble;
    const auto coefficients = element.membrane_coefficients(wall.membrane, trial);
    Matrix<MembraneShapes> k(coefficients);
    eliminate_from<MembraneShapes, loaded + 2>(k, reach, limits_.membrane);
    const Real inverse = eliminate_pair<MembraneShapes, loaded>(k, Real(0.0) < 1.0);
    piece_.membrane = at_ends<Graded>(k, element.scales.membrane, Real(1.0));
    if (!is_loaded) return;

    // The load does the work h (2 V₀ − ⅔ V₂).
    const Real h = element.half_width;
    const Real share = (1.0 / 3.0) * h * inverse;
    const Vector2<Real> odd{share * k.at(loaded, 2), h + share * k.at(loaded, 3)};
    const Real integral = (-4.0 / 3.0) * share * square(h) * wall.membrane.across_compliance;
    if constexpr (Graded) {
      const Vector2<Real> even{share * k.at(loaded, 0), share * k.at(loaded, 1)};
      piece_.load = {{even.x - odd.x, odd.y - even.y}, even + odd, integral};
    } else {
      piece_.load = {{-odd.x, odd.y}, odd, integral};
    }
  }

  /// The pairs of bubbles from `Row` up, in the lanes whose reach calls for each.
  template <class Shapes, int Row, int Level = 0>
  BUCKLEMAP_INLINE void eliminate_from(Matrix<Shapes>& k, const Real& reach,
                                       const std::array<double, 6>& limits) {
    const Mask<Real> needed = reach > limits[Level];
    if (!any(needed)) return;
    if constexpr (Row + 2 < Shapes::size)
      eliminate_from<Shapes, Row + 2, Level + 1>(k, reach, limits);
    eliminate_pair<Shapes, Row>(k, needed);
  }

  /// Gives the inverse of the pivot of `Row`. The two share one division.
  template <class Shapes, int Row>
  BUCKLEMAP_INLINE Real eliminate_pair(Matrix<Shapes>& k, const Mask<Real>& needed) {
    const Real upper = k.template assemble<Row + 1>();
    const Real lower = k.template assemble<Row>();
    Real determinant = upper * lower;
    if constexpr (Graded) determinant = determinant - square(k.at(Row + 1, Row));
    const Real scale = select(needed, 1.0 / (upper * determinant), Real(0.0));
    const Real inverse = square(upper) * scale;
    k.template eliminate<Row + 1>(determinant * scale);
    k.template eliminate<Row>(inverse);

    if constexpr (!is_dual<Real>) {
      // At rest, each pivot is about the integral of the square of a Legendre polynomial.
      constexpr double normal = std::is_same_v<Shapes, BendingShapes> ? (Row - 1.5) * (Row - 0.5)
                                                                      : 0.7 * (Row - 1) * (Row - 1);
      determinant_ = select(needed, determinant_ * (normal * determinant), determinant_);
      const Mask<Real> buckled = needed && min(upper, determinant) < 0.0;
      if (any(buckled))
        negatives_ = negatives_ +
                     select(buckled, select(determinant < 0.0, Real(1.0), Real(2.0)), Real(0.0));
    }
    return inverse;
  }

  const MeshLimits& limits_;
  FlatPiece<Real>& piece_;
  Real determinant_{1.0};
  Real negatives_{0.0};
};

}  // namespace bucklemap::detail
