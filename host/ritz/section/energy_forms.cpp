#include "host/ritz/section/energy_forms.hpp"

#include "host/ritz/section/panel_forms.hpp"
#include "host/ritz/section/shape_series.hpp"

namespace bucklemap::detail {

std::vector<Eigen::Triplet<double>> spring_entries(const SectionSpace& space) {
  std::vector<Eigen::Triplet<double>> entries;
  for (const auto& [line, stiffness] : space.section().springs) {
    const Eigen::SparseVector<double> stretch = space.along(line).sparseView();
    for (Eigen::SparseVector<double>::InnerIterator row(stretch); row; ++row) {
      for (Eigen::SparseVector<double>::InnerIterator column(stretch); column; ++column)
        entries.emplace_back(row.index(), column.index(), stiffness * row.value() * column.value());
    }
  }
  return entries;
}

EnergyForms<Sparse> energy_forms(const SectionSpace& space) {
  std::array<std::vector<Eigen::Triplet<double>>, PanelForms::form_count> entries;
  entries[PanelForms::k00] = spring_entries(space);
  PanelForms own;
  for (std::size_t panel = 0; panel < space.section().panels.size(); ++panel) {
    own.integrate(space.section().panels[panel], space.panel(panel));
    const std::vector<Index>& coordinates = space.panel(panel).coordinates;
    for (Index i = 0; i < std::ssize(coordinates); ++i) {
      for (Index j = 0; j < std::ssize(coordinates); ++j) {
        for (int form = 0; form < PanelForms::form_count; ++form) {
          if (own(i, j)[form] != 0)
            entries.at(form).emplace_back(coordinates[i], coordinates[j], own(i, j)[form]);
        }
      }
    }
  }
  const auto matrix = [&](PanelForms::Form form) {
    Sparse sum(space.size(), space.size());
    sum.setFromTriplets(entries.at(form).begin(), entries.at(form).end());
    return sum;
  };
  return {space.in_plane(),         matrix(PanelForms::k00),     matrix(PanelForms::k11),
          matrix(PanelForms::k22),  matrix(PanelForms::k20),     matrix(PanelForms::k10),
          matrix(PanelForms::work), matrix(PanelForms::movement)};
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
    // Of V's shapes, only the constant and the first bubble have a mean.
    const PanelSpace& own = space.panel(i);
    const double load = of_flat.wall.flat_load * of_flat.wall.width;
    const Index nodal = own.amplitudes.cols();
    for (Index k = 0; k < nodal; ++k)
      loads(own.coordinates[k], of_flat.flat) +=
          load * own.amplitudes(own.number_of(PanelSpace::v, 0), k);
    if (own.bubbles > 0) {
      loads(own.coordinates[nodal + own.bubbles], of_flat.flat) +=
          load *
          coefficients_of(ShapeSeries::membrane).coeff(0, PanelSpace::nodal_count(PanelSpace::v));
    }
  }
  return loads;
}

}  // namespace bucklemap::detail
