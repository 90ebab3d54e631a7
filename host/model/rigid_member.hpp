#pragma once

#include "host/model/tile_work.hpp"
#include "host/section/properties.hpp"
#include "host/section/supports.hpp"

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
  };

  double length = not_a_number;
  double half_waves = 1;
  AreaMoments<double> moments{};
  /// From the centroid.
  Vector2<double> shear_centre{0, 0};
  double torsional_rigidity = 0;
  double warping = 0;
  StressResultants stress{};
  /// Effective length over length, for bending about x, about y, and for twist.
  std::array<double, 3> length_factors{1, 1, 1};
  /// Scales the work between bending and twist, where their shapes differ.
  double coupling = 1;
  std::vector<Hold> holds;

  /// Into the inputs of an `OverallKernel`.
  void write(TileWork& tile, Launch overall, std::size_t row) const;
};

}  // namespace bucklemap::detail
