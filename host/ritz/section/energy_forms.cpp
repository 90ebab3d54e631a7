#include "host/ritz/section/energy_forms.hpp"

#include "host/ritz/section/legendre.hpp"

namespace bucklemap::detail {
namespace {

/// One panel at its Gauss points.
struct PanelIntegrals {
  const std::vector<Index>& coordinates;
  /// Enough for the squared deflection under a parabola of stress.
  GaussRule rule;
  Fields at;
  Eigen::ArrayXd fraction, weights;

  PanelIntegrals(const SectionSpace& space, std::size_t panel)
      : coordinates(space.coordinates(panel)),
        rule(space.degree(panel) + 1),
        at(space.fields(panel, rule.points)),
        fraction(0.5 * (rule.points + 1)),
        weights(0.5 * space.section().panels[panel].wall.width * rule.weights) {}

  /// ∫ factor · first · second dy.
  template <class Factor>
  Dense of(const Factor& factor, const Dense& first, const Dense& second) const {
    const DenseVector weighted = factor * weights;
    return first.transpose() * Dense(weighted.asDiagonal() * second);
  }
  template <class Factor>
  Dense of(const Factor& factor, const Dense& both) const {
    return of(factor, both, both);
  }
};

class SparseSum {
 public:
  void add(const std::vector<Index>& coordinates, const Dense& local) {
    for (Index j = 0; j < local.cols(); ++j) {
      for (Index i = 0; i < local.rows(); ++i) {
        if (local(i, j) != 0) entries_.emplace_back(coordinates[i], coordinates[j], local(i, j));
      }
    }
  }

  void add_spring(const DenseVector& stretch, double stiffness) {
    std::vector<Index> moved;
    for (Index i = 0; i < stretch.size(); ++i) {
      if (stretch[i] != 0) moved.push_back(i);
    }
    const DenseVector own = stretch(moved);
    add(moved, stiffness * own * own.transpose());
  }

  Sparse matrix(Index size) const {
    Sparse sum(size, size);
    sum.setFromTriplets(entries_.begin(), entries_.end());
    return sum;
  }

 private:
  std::vector<Eigen::Triplet<double>> entries_;
};

}  // namespace

EnergyForms<Sparse> energy_forms(const SectionSpace& space) {
  EnergyForms<SparseSum> sums{};
  for (std::size_t i = 0; i < space.section().panels.size(); ++i) {
    const Wall<double>& wall = space.section().panels[i].wall;
    const PanelIntegrals panel(space, i);
    const auto& [u, du, v, dv, w, dw, ddw] = panel.at;
    const double a22 = 1 / wall.membrane.across_compliance;
    const double a66 = 1 / wall.membrane.shear_compliance;
    const double d22 = 1 / wall.bending.across_compliance;
    const Eigen::ArrayXd thrust =
        wall.thickness * (wall.start_stress + wall.stress_rise * panel.fraction);
    const std::vector<Index>& own = panel.coordinates;
    sums.k00.add(own, panel.of(a22, dv) + panel.of(a66, du) + panel.of(d22, ddw));
    sums.k11.add(own, panel.of(wall.membrane.along_restrained, u) + panel.of(a66, v) +
                          panel.of(wall.bending.twist, dw));
    sums.k22.add(own, panel.of(wall.bending.along_restrained, w));
    sums.k20.add(own, panel.of(wall.bending.poisson * d22, w, ddw));
    sums.k10.add(own, panel.of(a66, v, du) + panel.of(wall.membrane.poisson * a22, u, dv));
    sums.work.add(own, panel.of(thrust, u) + panel.of(thrust, v) + panel.of(thrust, w));
    sums.movement.add(own, panel.of(wall.thickness, v) + panel.of(wall.thickness, w));
  }
  for (const auto& [line, stiffness] : space.section().springs)
    sums.k00.add_spring(space.along(line), stiffness);
  const Index n = space.size();
  return {space.in_plane(),   sums.k00.matrix(n), sums.k11.matrix(n),  sums.k22.matrix(n),
          sums.k20.matrix(n), sums.k10.matrix(n), sums.work.matrix(n), sums.movement.matrix(n)};
}

Sparse shear_work(const SectionSpace& space) {
  SparseSum sum;
  for (std::size_t i = 0; i < space.section().panels.size(); ++i) {
    const auto [constant, linear, quadratic] = space.section().panels[i].flow;
    const PanelIntegrals panel(space, i);
    const Eigen::ArrayXd flow = constant + panel.fraction * (linear + quadratic * panel.fraction);
    sum.add(panel.coordinates, panel.of(flow, panel.at.w, panel.at.dw));
  }
  return sum.matrix(space.size());
}

Dense flat_loads(const SectionSpace& space) {
  const Panels& section = space.section();
  Dense loads = Dense::Zero(space.size(), std::ssize(section.flats));
  for (std::size_t i = 0; i < section.panels.size(); ++i) {
    const Panel& of_flat = section.panels[i];
    // That on the axis does not slide as a whole in the symmetric family.
    const bool is_unloaded = section.symmetry != Symmetry::none &&
                             section.family == Family::symmetric &&
                             of_flat.flat == section.panels.back().flat;
    if (of_flat.flat == Program::no_flat || is_unloaded) continue;
    const PanelIntegrals panel(space, i);
    const DenseVector slides = panel.at.v.transpose() * panel.weights.matrix();
    loads(panel.coordinates, of_flat.flat) += of_flat.wall.flat_load * slides;
  }
  return loads;
}

}  // namespace bucklemap::detail
