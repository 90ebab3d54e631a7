#include "host/ritz/shear/shear_curve.hpp"

namespace bucklemap::detail {
namespace {

/// [block, 0; 0, block], or with `across` [0, block; blockᵀ, 0].
Sparse twice_over(const Sparse& block, bool across) {
  const Index size = block.rows();
  std::vector<Eigen::Triplet<double>> entries;
  for (Index column = 0; column < size; ++column) {
    for (Sparse::InnerIterator entry(block, column); entry; ++entry) {
      entries.emplace_back(entry.row(), column + (across ? size : 0), entry.value());
      entries.emplace_back(column + size, entry.row() + (across ? 0 : size), entry.value());
    }
  }
  Sparse both(2 * size, 2 * size);
  both.setFromTriplets(entries.begin(), entries.end());
  return both;
}

}  // namespace

ShearCurve::ShearCurve(const Panels& section, double prestrain, double theta, double richness)
    : space_(section, theta, richness) {
  const EnergyForms<Sparse> forms = energy_forms(space_);
  const auto [constant, linear, quadratic, quartic] = WaveStiffness<Sparse>::of(forms);
  stiffness_ = {twice_over(constant, false), twice_over(linear, false),
                twice_over(quadratic - prestrain * forms.work, false), twice_over(quartic, false)};
  const Sparse skew = shear_work(space_);
  work_ = twice_over(skew - Sparse(skew.transpose()), true);
  movement_ = forms.movement;
}

Eigenpair ShearCurve::lowest(double theta, double guess, double tolerance) {
  pencil_.set(stiffness_.at(theta), theta * work_);
  return pencil_.lowest_pair(guess, tolerance);
}

DenseVector ShearCurve::section_at(const DenseVector& shape, double phase) const {
  const DenseVector sine = shape.head(space_.size());
  const DenseVector cosine = shape.tail(space_.size());
  const DenseVector of_cosine = movement_ * cosine;
  const double angle = phase + 0.5 * std::atan2(2 * sine.dot(of_cosine),
                                                cosine.dot(of_cosine) - sine.dot(movement_ * sine));
  DenseVector section = std::sin(angle) * sine + std::cos(angle) * cosine;
  const Index warping = space_.size() - space_.in_plane();
  section.tail(warping) =
      std::cos(angle) * sine.tail(warping) - std::sin(angle) * cosine.tail(warping);
  return section;
}

}  // namespace bucklemap::detail
