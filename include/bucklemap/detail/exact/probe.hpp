#pragma once

#include <bucklemap/detail/exact/condensation.hpp>

namespace bucklemap::detail {

/// One value for each family of a symmetric section's buckles. Without symmetry both are the same.
template <class Value>
struct Families {
  Value symmetric, antisymmetric;
};

/// Against the two freedoms that each family keeps on the axis: U and W with V and W′ for a mirror,
/// U and W′ with V and W for a half turn.
template <class Real>
BUCKLEMAP_INLINE Families<Matrix2<Real>> family_stiffness(const NodeStiffness<Real>& z,
                                                          Symmetry symmetry) {
  const auto& [m, c, b] = z;
  if (symmetry == Symmetry::mirror) return {{m.a, c.a, c.a, b.a}, {m.d, c.d, c.d, b.d}};
  return {{m.a, c.b, c.b, b.d}, {m.d, c.c, c.c, b.a}};
}

/// What a section says of one trial.
template <class Real>
struct SectionProbe {
  Families<Real> determinants;
  /// Of `determinant_base`, by which both are to be multiplied.
  Real exponent;
  Mask<Real> stable;
};

template <class Memory, class Real>
BUCKLEMAP_OUTLINE SectionProbe<Real> probe_section(const Program& program,
                                                   const Workspace<Memory>& space,
                                                   const Trial<Real>& trial,
                                                   Determinant determinant = Determinant::wanted) {
  Condensation<Memory> condensation(program, space, trial, determinant);
  const Condensed<Real>& all = condensation.run(NoObserver{});
  Families<Real> last;
  Real negatives = all.negative_pivots;
  if (program.symmetry == Symmetry::none) {
    const Pivot<Real> pivot(all.stiffness);
    last = {pivot.determinant, pivot.determinant};
    negatives = negatives + pivot.negative_eigenvalues;
  } else {
    const auto [even, odd] = family_stiffness(all.stiffness, program.symmetry);
    last = {even.determinant(), odd.determinant()};
    negatives = negatives + even.negative_eigenvalues() + odd.negative_eigenvalues();
  }
  return {{all.determinant * last.symmetric, all.determinant * last.antisymmetric},
          all.exponent,
          negatives < 0.5 && is_finite(all.determinant)};
}

}  // namespace bucklemap::detail
