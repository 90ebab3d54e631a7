#pragma once

// A section in shear, with its normal stress held at the prestrain: theory, section 12.

#include "host/ritz/section/exact_section.hpp"

namespace bucklemap::detail {

struct ShearRoot {
  Status status = Status::no_root;
  /// The peak shear stress over E; 0 if the prestrain alone buckles the section.
  double strain = not_a_number;
  /// The shear force, over E and the square of the section's size.
  double force = not_a_number;
  double half_wave = not_a_number;
  double half_waves = 0;
  double error_estimate = not_a_number;
  NamedMode<double> named{code(Mode::none), not_a_number};

  double force_on(const LoadedSection<double>& loaded) const {
    return force * loaded.modulus * square(loaded.size);
  }
};

/// Each function takes a section whose program has no symmetry.
struct ShearedSection {
  static constexpr double usual_tolerance = 1e-6;
  static constexpr double least_tolerance = 1e-8;

  Vector2<double> axis{0, 1};
  bool restrained = false;
  double tolerance = usual_tolerance;

  /// At the section's length and m. Also fills `buckle`, if it is not null and there is a root.
  ShearRoot at_length(const ExactSection& section, Buckle* buckle = nullptr) const;

  /// Lists the minima of the signature curve, from long waves to short, or one with a status that
  /// tells why there is none.
  std::vector<ShearRoot> minima(const ExactSection& section) const;
  ShearRoot lowest_minimum(const ExactSection& section) const {
    return std::ranges::min(minima(section), {}, &ShearRoot::strain);
  }
};

}  // namespace bucklemap::detail
