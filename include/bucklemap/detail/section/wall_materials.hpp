#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <bucklemap/detail/exact/wall/material.hpp>

namespace bucklemap::detail {

/// Which of the user's parameters are one material's constants.
struct MaterialParameters {
  /// Beyond this root of ν₁₂ν₂₁, the bounds on a signature curve are too loose to use.
  static constexpr double greatest_coupling = 0.8;

  std::size_t modulus = 0, nu = 0;
  std::optional<std::size_t> across = {}, shear = {}, density = {};

  template <class Number>
  BUCKLEMAP_INLINE Material<Number> at(std::span<const Number> point) const {
    return {point[modulus], point[across.value_or(modulus)],
            shear ? point[*shear] : point[modulus] / (2.0 + 2.0 * point[nu]), point[nu],
            density ? point[*density] : Number(1.0)};
  }
};

/// The materials of a section whose walls are not all of one isotropic kind. It borrows its tables.
struct WallMaterials {
  /// None for any other section.
  std::span<const MaterialParameters> kinds;
  /// Empty if there is one kind.
  std::span<const std::uint16_t> kind_of_wall;

  BUCKLEMAP_INLINE const MaterialParameters& of(std::size_t wall) const {
    return kinds[kind_of_wall.empty() ? 0 : kind_of_wall[wall]];
  }

  /// Over the kinds that some wall has: the least modulus, which is the unit of the kernel's
  /// stresses, and the greatest coupling.
  template <class Number>
  BUCKLEMAP_OUTLINE_ON_GPU void find_extremes(std::span<const Number> point, Number& modulus,
                                              Number& coupling) const {
    modulus = infinity;
    Number squared(0.0);
    for (std::size_t wall = 0; wall == 0 || wall < kind_of_wall.size(); ++wall) {
      const Material<Number> material = of(wall).at(point);
      modulus = min(modulus, material.least_modulus());
      squared = max(squared, material.coupling2());
    }
    coupling = squared > 0.0 ? sqrt(squared) : Number(0.0);
  }
};

}  // namespace bucklemap::detail
