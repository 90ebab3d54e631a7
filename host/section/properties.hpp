#pragma once

#include "host/model/model.hpp"
#include "host/section/section.hpp"

namespace bucklemap::detail {

/// By thin-wall theory, for open and closed sections.
struct SectionProperties {
  AreaMoments<double> moments;
  Vector2<double> shear_centre;
  double torsion;
  /// Of the mid-line, and the part from warping through each wall's thickness.
  double warping;
  double thickness_warping;
  /// ∫x (x² + y²) dA and ∫y (x² + y²) dA about the centroid, by which a moment acts on twist.
  Vector2<double> wagner;

  explicit SectionProperties(const Section<double>& section);

  /// In the order of `property_outputs`.
  std::array<double, 11> reported() const;
};

std::vector<OutputColumn> property_outputs(std::size_t first_column);

}  // namespace bucklemap::detail
