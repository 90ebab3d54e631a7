#pragma once

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// By thin-wall theory, for open and closed sections. Separate parts are taken to twist as one,
/// and to slide freely along each other.
struct SectionProperties {
  AreaMoments<double> moments;
  Vector2<double> shear_centre{0, 0};
  double torsion = 0;
  /// The warping constant has a part from the mid-line, and one from each wall's thickness.
  double warping = 0;
  double thickness_warping = 0;

  explicit SectionProperties(const Section<double>& section)
      : SectionProperties(section, area_moments(section)) {}
  /// For a section whose `area_moments` are known.
  SectionProperties(const Section<double>& section, const AreaMoments<double>& known);
};

/// What a stress pattern does to a rigid cross-section.
struct StressResultants {
  double force;
  /// ∫σx dA and ∫σy dA, about the shear centre.
  Vector2<double> moments;
  /// ∫σρ² dA, with ρ from the shear centre.
  double polar;

  static StressResultants of(const Section<double>& section, const Vector2<double>& shear_centre);
};

}  // namespace bucklemap::detail
