#pragma once

#include <bucklemap/detail/section/section.hpp>
#include "host/section/topology.hpp"

namespace bucklemap::detail {

/// The stretches of a section that curve gently, as a tube's wall does. A slender one buckles as a
/// shell, which has none of a plate's reserve.
class CurvedWalls {
 public:
  /// One wall of a curve, between two gentle folds that turn the same way.
  struct Facet {
    /// The radius and the width are over the thickness.
    double radius, width, turn;
    bool is_compressed;
  };

  CurvedWalls() = default;
  /// With the section's stresses.
  CurvedWalls(const Section<double>& section, const Flats& flats);

  /// A round tube is fully effective up to this radius over thickness.
  static double stocky_radius(double modulus, double yield_stress);

  /// The radius over thickness of a stretch that is more slender than `limit`, if there is one.
  std::optional<double> shell_radius(double limit) const;

 private:
  /// In order along each curve. One of no radius ends it.
  std::vector<Facet> facets_;
};

}  // namespace bucklemap::detail
