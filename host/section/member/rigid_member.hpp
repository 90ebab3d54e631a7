#pragma once

#include <bucklemap/detail/overall/overall.hpp>

#include "host/section/member/supports.hpp"
#include "host/section/properties/properties.hpp"
#include "kernels/columns.hpp"

namespace bucklemap::detail {

/// One point of the overall kernel. Its freedoms are the shear centre's movements along x and y and
/// the twist about it; E is 1, and the root is the multiplier of `stress`.
struct RigidMember {
  /// A freedom of one fibre, on a spring or, with an infinite stiffness, fixed.
  struct Hold {
    Freedom freedom;
    /// From the centroid.
    Vector2<double> place;
    double stiffness;

    bool is_spring() const { return stiffness > 0 && stiffness < infinity; }
  };

  double length = not_a_number;
  double half_waves = 1;
  /// Whether the governing half-wave may be any up to the length, even with factors of 1.
  bool takes_any_wave = false;
  AreaMoments<double> moments{};
  /// From the centroid.
  Vector2<double> shear_centre{0, 0};
  double torsional_rigidity = 0;
  double warping = 0;
  StressResultants stress{};
  /// Effective length over length, for bending about x, about y, and for twist.
  std::array<double, 3> length_factors{1, 1, 1};
  /// These give the longest wave over which springs act, as a share of the length. It is never
  /// over 1.
  std::array<double, 3> spring_factors{1, 1, 1};
  /// Scales the work between twist and bending about x, and about y, where their shapes differ.
  Vector2<double> coupling{1, 1};
  std::vector<Hold> holds;

  /// With the mid-line's warping, the section's stresses, and no length or holds.
  static RigidMember of(const SectionProperties& properties, const Section<double>& section,
                        double nu);

  void hold(const Support& support, const Section<double>& section, std::span<const double> point,
            double modulus);

  /// False if the stress does no work on any motion that is left free.
  bool can_buckle() const;

  /// Into the inputs of an `OverallKernel`.
  void write(Columns& inputs, std::size_t row) const;
};

}  // namespace bucklemap::detail
