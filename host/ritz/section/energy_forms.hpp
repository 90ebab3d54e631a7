#pragma once

#include "host/ritz/section/section_space.hpp"

namespace bucklemap::detail {

/// The matrices of theory (11.1), for coordinates x that vary along the member. Each is named for
/// the derivatives of x that it stands between: `k20` is between x″ and x.
template <class Matrix>
struct EnergyForms {
  /// The first so many coordinates move the section in its plane. The rest warp it.
  Index in_plane;
  Matrix k00, k11, k22, k20, k10;
  /// This is the work of a unit strain, between x′ and x′.
  Matrix work;
  /// The squared movement in the section's plane, over its area.
  Matrix movement;

  Index size() const { return k00.rows(); }

  /// In the coordinates of a basis, with its two kinds of vector apart.
  EnergyForms<Dense> within(const Dense& in_plane_basis, const Dense& warping_basis) const {
    const Dense basis = block_diagonal(in_plane_basis, warping_basis);
    const Dense rows = basis.transpose();
    // A sparse matrix multiplies fastest from the right.
    const auto of = [&](const Matrix& form) { return Dense(Dense(rows * form) * basis); };
    return {in_plane_basis.cols(), of(k00), of(k11), of(k22), of(k20), of(k10), of(work),
            of(movement)};
  }
};

EnergyForms<Sparse> energy_forms(const SectionSpace& space);

/// Returns the springs' part of `k00`.
std::vector<Eigen::Triplet<double>> spring_entries(const SectionSpace& space);

/// A column for each flat, with its mean slide in each coordinate.
Dense flat_loads(const SectionSpace& space);

/// The stiffness against a sine wave, by powers of θ: theory (11.2).
template <class Matrix>
struct WaveStiffness {
  Matrix constant, linear, quadratic, quartic;

  static WaveStiffness of(const EnergyForms<Matrix>& forms) {
    // The warping is a cosine, whose slope has the other sign.
    DenseVector signs = DenseVector::Constant(forms.size(), -1);
    signs.head(forms.in_plane).setOnes();
    const Matrix coupling = signs.asDiagonal() * forms.k10;
    return {forms.k00, coupling + Matrix(coupling.transpose()),
            forms.k11 - forms.k20 - Matrix(forms.k20.transpose()), forms.k22};
  }

  Matrix at(double theta) const {
    return constant + theta * linear + square(theta) * quadratic + square(square(theta)) * quartic;
  }
};

}  // namespace bucklemap::detail
