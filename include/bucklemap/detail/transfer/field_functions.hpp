#pragma once

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// The functions that a field's 2×2 minors are made of, all times one positive factor.
/// With z₁, z₂ = mean ± δ, Cᵢ = cosh(√zᵢ b) and Sᵢ = sinh(√zᵢ b)/√zᵢ, each is entire in `mean`
/// and δ², so one formula serves compression, zero stress (δ = 0) and tension (δ² < 0).
template <class Real>
struct FieldFunctions {
  Real one;
  Real cosh_cosh;   // C₁C₂
  Real sinh_sinh;   // S₁S₂
  Real sum;         // (C₁S₂ + S₁C₂) / 2
  Real difference;  // (C₁S₂ − S₁C₂) / 2δ
  Real clamped;     // (1 − C₁C₂ + mean S₁S₂) / 2δ², zero where the clamped field buckles
};

/// By Taylor series, for |zᵢ| b² ≤ 1. The five functions are each other's derivatives in b.
template <class Real>
BUCKLEMAP_INLINE FieldFunctions<Real> narrow_field(const Real& mean, const Real& delta_squared,
                                                   const Real& width) {
  const Real zero(0.0);
  FieldFunctions<Real> f{Real(1.0), Real(1.0), zero, zero, zero, zero};
  for (int power = 24; power > 0; --power) {
    const Real h = width * (1.0 / power);
    f = {f.one,           1.0 + 2.0 * h * (mean * f.sum - delta_squared * f.difference),
         2.0 * h * f.sum, h * (f.cosh_cosh + mean * f.sinh_sinh),
         h * f.sinh_sinh, h * f.difference};
  }
  return f;
}

/// Returns the functions of a field twice as wide, by the double-angle formulas, with the growth
/// divided out.
template <class Real>
BUCKLEMAP_INLINE FieldFunctions<Real> doubled_field(const FieldFunctions<Real>& f, const Real& mean,
                                                    const Real& delta_squared) {
  const Real symmetric = f.sum - mean * f.difference;
  const Real mixed = mean * f.sum - delta_squared * f.difference;
  const Real cosh_cosh = square(f.cosh_cosh) +
                         (square(mean) - delta_squared) * square(f.sinh_sinh) +
                         2.0 * (mixed * f.sum - delta_squared * symmetric * f.difference);
  const Real sinh_sinh = 4.0 * f.cosh_cosh * f.sinh_sinh;
  const Real size = abs(mean) + sqrt(abs(delta_squared));
  const Real scale = 1.0 / sqrt(square(square(f.one)) + square(cosh_cosh) +
                                square(size * sinh_sinh) + square(size * f.sum * f.sum));
  return {scale * square(f.one),
          scale * cosh_cosh,
          scale * sinh_sinh,
          scale * 2.0 * (f.cosh_cosh * f.sum + f.sinh_sinh * mixed),
          scale * 2.0 * (f.cosh_cosh * f.difference + f.sinh_sinh * symmetric),
          scale * 4.0 * symmetric * f.difference};
}

template <class Real>
BUCKLEMAP_OUTLINE FieldFunctions<Real> field_functions(const Real& mean, const Real& delta_squared,
                                                       const Real& width) {
  constexpr int max_halvings = 60;
  const Real size = abs(mean) + sqrt(abs(delta_squared));
  Real piece = width;
  for (int i = 0; i < max_halvings && any(size * square(piece) > 1.0); ++i) {
    piece = select(size * square(piece) > 1.0, 0.5 * piece, piece);
  }
  FieldFunctions<Real> f = narrow_field(mean, delta_squared, piece);
  for (auto grow = piece < width; any(grow); grow = piece < width) {
    const FieldFunctions<Real> wide = doubled_field(f, mean, delta_squared);
    f = {select(grow, wide.one, f.one),
         select(grow, wide.cosh_cosh, f.cosh_cosh),
         select(grow, wide.sinh_sinh, f.sinh_sinh),
         select(grow, wide.sum, f.sum),
         select(grow, wide.difference, f.difference),
         select(grow, wide.clamped, f.clamped)};
    piece = select(grow, 2.0 * piece, piece);
  }
  return f;
}

}  // namespace bucklemap::detail
